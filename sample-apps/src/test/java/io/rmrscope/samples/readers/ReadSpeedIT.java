package io.rmrscope.samples.readers;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.samples.SamplesJar;
import io.rmrscope.testing.Child;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that the benchmark runs. A run as short as this says nothing of speed. */
@Tag("stress") // It starts six JVMs.
final class ReadSpeedIT {
  @TempDir Path dir;

  @Test
  void theExitStatusFollowsTheVerdicts() {
    String line = "read-speed --threads=2 --writes=0.01,10 --rounds=1 --turn=50 --warm-up=0";
    Child.Result result = SamplesJar.run(dir, List.of(), line.split(" ", -1));

    List<List<String>> rows = SamplesJar.rows(result.out());
    assertThat(rows.stream().map(row -> row.get(1)))
        .as(result.err())
        .containsExactly("0.01%", "10%");
    assertThat(rows).allMatch(row -> Double.parseDouble(row.get(5)) > 0);
    assertThat(result.exit()).isEqualTo(result.out().contains("MISSED") ? 1 : 0);
  }
}
