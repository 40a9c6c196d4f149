package io.rmrscope.report;

import static io.rmrscope.report.Distribution.Percentile.P50;
import static io.rmrscope.report.Distribution.Percentile.P90;
import static io.rmrscope.report.Distribution.Percentile.P99;
import static io.rmrscope.report.Distribution.Percentile.P999;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.LockBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
  /** 100,000 acquisitions, of which 2,000 waited. */
  private static LockBuilder busy() {
    return lock("a").passages(98_000, 7, 0, 50, 90).passages(2_000, 9, 4, 80_000, 90);
  }

  /** The least n for which p to the power n is at most 0.05. */
  @ParameterizedTest
  @CsvSource({"50, 5", "90, 29", "99, 299", "99.9, 2995"})
  void theEffectiveSampleDecidesAndNotTheCount(double percentile, int needed) {
    assertThat(Distribution.holds(busy().traced(9_000, needed).build()).knows(percentile)).isTrue();
    assertThat(Distribution.holds(busy().traced(9_000, needed - 1).build()).knows(percentile))
        .isFalse();
  }

  @Test
  void whereAllWereTracedAllIsKnown() {
    LockBuilder three = lock("a").passages(3, 7, 0, 50, 90);
    assertThat(Distribution.holds(three.build()).uncertain()).isEmpty();
    assertThat(Distribution.holds(three.acquisitions(4).build()).uncertain()).hasSize(4);
  }

  @Test
  void measuredWaitsMakeTheirOwnPercentilesKnown() {
    LockReport lock = busy().traced(3, 3).waited(160_000_000, 2_000).build();
    assertThat(Distribution.waits(lock).uncertain()).containsExactly(P50, P90);
    assertThat(Distribution.holds(lock).uncertain()).containsExactly(P50, P90, P99, P999);
  }

  @Test
  void waitsThatFailedOrWereEstimatedAddNoKnowledge() {
    LockBuilder lock = busy().traced(30, 30).waited(160_000_000, 2_000).others(0, 1_500, 0, 0);
    assertThat(Distribution.waits(lock.build()).uncertain()).containsExactly(P99);
    lock.contention(new LockReport.Contention(160_000_000, true, 2_000, 0, null));
    assertThat(Distribution.waits(lock.build()).uncertain()).containsExactly(P99, P999);
  }

  @Test
  void measuredWaitsAloneAreNotTheDistribution() {
    LockBuilder lock = lock("a").waits(80_000, 2_000).acquisitions(100_000).traced(0, 0);
    assertThat(Distribution.waits(lock.waited(160_000_000, 2_000).build()).uncertain()).hasSize(4);
  }
}
