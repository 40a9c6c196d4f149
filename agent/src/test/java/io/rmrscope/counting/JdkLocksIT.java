package io.rmrscope.counting;

import static io.rmrscope.counting.Traced.accesses;
import static io.rmrscope.counting.Traced.assertAlways;
import static io.rmrscope.counting.app.JdkLocks.TURNS;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.counting.app.JdkLocks;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Counts;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The counting rules on the JDK's locks. Expected accesses are read off the JDK's source. */
class JdkLocksIT {
  /** What a stretch that wrongly took in the program's long sleep would at least come to. */
  private static final long SLEEP_NANOS = JdkLocks.LONG_MILLIS * 1_000_000L;

  private static Traced run;

  @BeforeAll
  static void run(@TempDir Path dir) {
    run = Traced.run(dir, "mode=exact", JdkLocks.class);
  }

  @Test
  void saysNothingAndLosesNothing() {
    assertThat(run.result().out() + run.result().err()).isEmpty();
    assertThat(run.report().agent().dropped().values()).containsOnly(0L);
    assertThat(run.report().agent().probeCost().passageNanos()).isPositive();
  }

  @Test
  void oneTakerCostsSevenAndSettlesInItsCache() {
    LockReport lock = run.lock("JdkLocks.alone");
    assertThat(lock.key().type()).isEqualTo("java.util.concurrent.locks.ReentrantLock");
    assertAlways(lock.rmr().dsm(), 7);
    assertThat(accesses(lock))
        .containsExactlyInAnyOrder(
            "AbstractQueuedSynchronizer.state 1000/2000",
            "AbstractOwnableSynchronizer.exclusiveOwnerThread 1000/2000",
            "AbstractQueuedSynchronizer.head 1000/0");
    assertThat(lock.variables()).noneMatch(Variable::ownerInferred);
    // The first passage fetches the three variables from their maker.
    assertThat(lock.rmr().cc().getCountAtValue(3)).isEqualTo(1);
    assertThat(lock.rmr().cc().getCountAtValue(0)).isEqualTo(TURNS - 1);
  }

  @Test
  void twoTakersInTurnsPassTwoVariablesBackAndForth() {
    LockReport lock = run.lock("JdkLocks.inTurns");
    assertAlways(lock.rmr().dsm(), 7);
    assertThat(lock.rmr().cc().getCountAtValue(2)).isEqualTo(2 * TURNS - 2);
    assertThat(lock.handovers().remote()).isEqualTo(2 * TURNS - 1);
  }

  @Test
  void aFairLockAlsoReadsTheStateAndTheQueue() {
    assertAlways(run.lock("JdkLocks.fair").rmr().dsm(), 7 + 1 + 2);
  }

  @Test
  void contentionLosesNoAcquisition() {
    assertThat(run.lock("JdkLocks.crowded").counts()).isEqualTo(counts(8 * 20 * TURNS, 0, 0));
  }

  @Test
  void variablesAddUpToTheHistograms() {
    LockReport lock = run.lock("JdkLocks.inTurns");
    assertThat(lock.variables().stream().mapToLong(v -> v.remote(Model.CC)).sum())
        .isEqualTo(3 + 3 + 2 * (2 * TURNS - 2));
  }

  @Test
  void aReadOutsideAnyPassageStillSharesTheVariable() {
    assertThat(run.lock("JdkLocks.watched").rmr().cc().getCountAtValue(1)).isEqualTo(9);
  }

  @Test
  void reentriesAreNoPassages() {
    LockReport lock = run.lock("JdkLocks.reentered");
    assertThat(lock.counts()).isEqualTo(counts(1, 3, 0));
    assertAlways(lock.rmr().dsm(), 7);
  }

  @Test
  void failedTimedOutAndInterruptedAcquiresAreNoPassages() {
    LockReport lock = run.lock("JdkLocks.refused");
    assertThat(lock.counts()).isEqualTo(counts(1, 0, 3));
    assertThat(lock.stalls().maxNanos()).isGreaterThanOrEqualTo(5_000_000);
  }

  @Test
  void awaitEndsOnePassageAndStartsAnother() {
    LockReport lock = run.lock("JdkLocks.awaited");
    assertThat(lock.counts()).isEqualTo(counts(2, 1, 0));
    assertThat(lock.waitNanos().getMaxValue()).isLessThan(SLEEP_NANOS);
    assertThat(lock.holdNanos().getMaxValue()).isLessThan(SLEEP_NANOS);
  }

  @Test
  void anIdlePoolIsNotContended() {
    LockReport lock = run.lock("JdkLocks.idlePool/LinkedBlockingQueue.takeLock");
    assertThat(lock.counts().acquisitions()).isGreaterThanOrEqualTo(2);
    assertThat(lock.waitNanos().getMaxValue()).isLessThan(SLEEP_NANOS);
    assertThat(lock.holdNanos().getMaxValue()).isLessThan(SLEEP_NANOS);
  }

  @Test
  void locksMayBeReleasedInTheOrderTheyWereTaken() {
    assertAlways(run.lock("JdkLocks.first").rmr().dsm(), 7);
    assertAlways(run.lock("JdkLocks.second").rmr().dsm(), 7);
    assertThat(run.lock("JdkLocks.first").holdNanos().getMaxValue()).isLessThan(SLEEP_NANOS);
    assertThat(run.lock("JdkLocks.second").holdNanos().getMaxValue())
        .isGreaterThanOrEqualTo(SLEEP_NANOS);
  }

  @Test
  void readingAndWritingAreSeparateEntries() {
    LockReport shared = run.lock("JdkLocks.readWrite", "shared");
    assertThat(shared.key().type()).isEqualTo("java.util.concurrent.locks.ReentrantReadWriteLock");
    assertThat(shared.counts()).isEqualTo(counts(4, 1, 0));
    assertThat(run.lock("JdkLocks.readWrite").counts()).isEqualTo(counts(2, 0, 0));
  }

  @Test
  void stampsMayBeReleasedByAnotherThread() {
    assertThat(run.lock("JdkLocks.stamped").counts()).isEqualTo(counts(1, 0, 0));
    assertThat(run.lock("JdkLocks.stamped", "shared").counts()).isEqualTo(counts(2, 0, 1));
  }

  @Test
  void aStampedLocksViewsCountAsTheLock() {
    assertThat(run.lock("JdkLocks.viewed", "shared").counts()).isEqualTo(counts(2, 0, 0));
    assertThat(run.lock("JdkLocks.viewed").counts()).isEqualTo(counts(3, 0, 0));
  }

  @Test
  void aConversionEndsOnePassageAndStartsAnother() {
    assertThat(run.lock("JdkLocks.converted", "shared").counts()).isEqualTo(counts(2, 0, 0));
    assertThat(run.lock("JdkLocks.converted").counts()).isEqualTo(counts(1, 0, 0));
  }

  static Counts counts(long passages, long reentries, long failed) {
    return new Counts(passages, passages, reentries, failed, 0, 0);
  }
}
