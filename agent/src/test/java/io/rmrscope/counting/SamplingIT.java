package io.rmrscope.counting;

import static io.rmrscope.counting.Traced.assertAlways;
import static io.rmrscope.counting.app.Sampled.BUSY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.counting.app.Sampled;
import io.rmrscope.report.LockReport;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingIT {
  private static Traced run;
  private static Traced countOnly;

  @BeforeAll
  static void run(@TempDir Path dir) {
    run = Traced.run(dir, "mode=sampled", Sampled.class);
    countOnly = Traced.run(dir, "budget=0", Sampled.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"busy", "wrapper", "selfCalling"})
  void aBusyLockIsCountedWithinATenthFromAFewPassages(String name) {
    LockReport.Counts counts = run.lock("Sampled." + name).counts();
    assertThat(counts.acquisitions()).isCloseTo(BUSY, withinPercentage(10));
    assertThat(counts.traced()).isBetween(1L, BUSY / 10L);
    assertThat(counts.reentries() + counts.failed()).isZero();
  }

  @Test
  void tracedPassagesCostWhatTheyDoInExactMode() {
    assertAlways(run.lock("Sampled.busy").rmr().dsm(), 7);
    assertThat(run.lock("Sampled.busy").rmr().cc().getValueAtPercentile(99)).isZero();
    assertAlways(run.lock("Sampled.wrapper").rmr().dsm(), 7 + 2);
    assertThat(run.lock("Sampled.inTurns").rmr().cc().getValueAtPercentile(1)).isEqualTo(2);
    assertThat(run.lock("Sampled.inTurns").rmr().cc().getValueAtPercentile(99)).isEqualTo(2);
  }

  @Test
  void aQuietLockAmongBusyOnesIsTracedInFull() {
    assertThat(run.lock("Sampled.quiet").counts())
        .isEqualTo(JdkLocksIT.counts(Sampled.QUIET, 0, 0));
  }

  @Test
  void aDelegateIsNeverSampledAsALockOfItsOwn() {
    assertThat(run.names()).isNotEmpty().noneMatch(name -> name.contains("delegate"));
  }

  @Test
  void aSampledReentryIsNoPassage() {
    LockReport.Counts counts = run.lock("Sampled.reentered").counts();
    assertThat(counts.acquisitions() + counts.reentries())
        .isCloseTo(3L * BUSY, withinPercentage(1));
    // At the longest stride these are 140 samples, so a third of them has a deviation of 12%.
    assertThat(counts.acquisitions()).isBetween(BUSY / 3L, 2L * BUSY);
    assertAlways(run.lock("Sampled.reentered").rmr().dsm(), 7);
  }

  @Test
  void aReentrantLockThatCannotBeAskedIsFollowedThroughout() {
    LockReport.Counts counts = run.lock("Sampled.ownReentrant[]").counts();
    assertThat(counts.acquisitions()).isCloseTo(BUSY / 10, withinPercentage(10));
    assertThat(counts.reentries()).isCloseTo(BUSY / 10, withinPercentage(10));
  }

  /** The scheduler can add stalls of its own, so these are at least. */
  @ParameterizedTest
  @ValueSource(strings = {"stalledJdk", "stalledWrite", "stalledStamp", "stalledLibrary"})
  void noStallIsMissedEvenWithNothingTraced(String name) {
    LockReport.Stalls stalls = countOnly.lock("Sampled." + name).stalls();
    assertThat(stalls.count()).isGreaterThanOrEqualTo(Sampled.STALLS);
    assertThat(stalls.worst())
        .anyMatch(stall -> stall.stack().toString().contains("Sampled.waitForIt"));
    assertThat(run.lock("Sampled." + name).stalls().count()).isGreaterThanOrEqualTo(Sampled.STALLS);
  }

  @Test
  void withNoBudgetAcquisitionsAreStillCounted() {
    assertThat(countOnly.lock("Sampled.busy").counts().acquisitions())
        .isCloseTo(BUSY, withinPercentage(10));
    assertThat(countOnly.report().locks()).allMatch(lock -> lock.counts().traced() == 0);
  }
}
