package io.rmrscope.counting;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.counting.app.Race;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import java.nio.file.Path;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** Measures how far {@code cc} strays when a probe and its access are overtaken. */
@Tag("stress")
class RaceIT {
  @RepeatedTest(5)
  void ccStaysNearTheTruthUnderTheTightestRace(@TempDir Path dir) {
    Traced run = Traced.run(dir, "mode=exact", Race.class);
    long truth = Long.parseLong(run.result().out().strip());
    LockReport.Variable writer = run.lock("Race.racing").variables().get(0);
    System.out.printf(
        "remote writes of %d: %d in truth, %d by cc%n",
        writer.writes(), truth, writer.remote(Model.CC));
    assertThat(writer.writes()).isEqualTo(2L * Race.SWAPS);
    assertThat(writer.remote(Model.CC)).isBetween(truth / 2, 2 * truth);
  }
}
