package io.rmrscope.counting;

import static io.rmrscope.counting.app.Uneven.FAST;
import static io.rmrscope.counting.app.Uneven.SLOW;
import static io.rmrscope.counting.app.Uneven.SLOW_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.counting.app.Crowds;
import io.rmrscope.counting.app.Uneven;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnevenLoadIT {
  private static final long SLOW_NANOS = SLOW_MILLIS * 1_000_000L;

  private static Traced run;

  @BeforeAll
  static void run(@TempDir Path dir) {
    run = Traced.run(dir, "mode=sampled", Uneven.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"slowFirst", "fastFirst"})
  void aFewLongHoldsAmongMillionsStayFew(String name) {
    LockReport lock = run.lock("Uneven." + name);
    Histogram holds = lock.holdNanos();
    long ran = Long.parseLong(run.result().out().strip());
    assertThat(lock.counts().acquisitions()).isCloseTo(FAST + SLOW, withinPercentage(10));
    assertThat(lock.rmr().dsm().getTotalCount()).isCloseTo(FAST + SLOW, withinPercentage(10));
    assertThat(holds.getValueAtPercentile(99.9)).isLessThan(SLOW_NANOS);
    // One thread cannot have held the lock for longer than it ran. The weights allow half again.
    assertThat(holds.getCountBetweenValues(SLOW_NANOS * 99 / 100, Long.MAX_VALUE) * SLOW_NANOS)
        .isLessThan(2 * ran);
    assertThat(lock.contention().waitedNanos()).isZero();
    assertThat(lock.stalls().count()).isZero();
  }

  @Test
  void longHoldsBeforeAFloodAreAllThere() {
    assertThat(
            run.lock("Uneven.slowFirst")
                .holdNanos()
                .getCountBetweenValues(SLOW_NANOS * 99 / 100, Long.MAX_VALUE))
        .isGreaterThanOrEqualTo(SLOW);
  }

  /** Two hundred thousand objects cost more than the first window of any budget. */
  @Test
  void aPassageThatTheBudgetCannotPayForIsTimedAndNotTraced() {
    LockReport lock = run.lock("Uneven.walking");
    assertThat(lock.counts().acquisitions()).isEqualTo(Uneven.WALKS);
    assertThat(lock.holdNanos().getTotalCount()).isEqualTo(Uneven.WALKS);
    assertThat(lock.counts().traced()).isZero();
  }

  @Test
  void aHoldOutlastsACrowdOfShortLivedThreads(@TempDir Path dir) {
    LockReport lock = Traced.run(dir, "maxTracked=16", Crowds.class).lock("Crowds.heldThroughout");
    assertThat(lock.holdNanos().getTotalCount()).isOne();
    assertThat(lock.holdNanos().getMaxValue()).isGreaterThan(200 * 1_000_000L);
  }
}
