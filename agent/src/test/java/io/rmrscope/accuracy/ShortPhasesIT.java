package io.rmrscope.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.accuracy.app.ShortPhases;
import io.rmrscope.report.LockReport;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Phases of a few milliseconds, with no rest between them, each have their true weight. */
@Tag("stress")
class ShortPhasesIT {
  /** A passage's accesses. All are local for the lock's maker, and remote for any other thread. */
  private static final double ACCESSES = 7;

  @ParameterizedTest(name = "{0} rounds of {1} local and {2} remote passages")
  @CsvSource({"1, 2500, 10000", "1, 2500, 200000", "10, 20000, 20000", "50, 20000, 10000"})
  void meanRemoteReferences(int rounds, int own, int other, @TempDir Path dir) {
    List<String> args = IntStream.of(rounds, own, other).mapToObj(Integer::toString).toList();

    LockReport lock =
        Watched.run(dir, "port=off,nodes=thread", ShortPhases.class, args)
            .entry(ShortPhases.class.getName() + ".lock", false);

    assertThat(lock.rmr().dsm().getMean())
        .isCloseTo(ACCESSES * other / (own + other), withinPercentage(10));
  }
}
