package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportsTest {
  private static Report merge(ReportBuilder a, ReportBuilder b) {
    return Reports.merge(List.of(a.build(), b.build()));
  }

  @Test
  void twoPartsMakeWhatOneRunOfBothWould() {
    Report merged =
        merge(
            report()
                .with(lock("a").passages(99, 3, 1, 50, 9).variable("x", 1, 2, 3, 4).waited(0, 0)),
            report()
                .with(
                    lock("a")
                        .passages(1, 900, 2, 1L << 42, 7)
                        .variable("x", 9, 8, 7, 6)
                        .waited(1L << 42, 1)));
    LockReport whole =
        lock("a")
            .passages(99, 3, 1, 50, 9)
            .passages(1, 900, 2, 1L << 42, 7)
            .variable("x", 10, 10, 10, 10)
            .traced(100, 100)
            .waited(1L << 42, 1)
            .build();
    assertThat(merged.locks()).containsExactly(whole);
  }

  @Test
  void anOlderSampleIsScaledBeforeItJoinsAWeightedOne() {
    LockBuilder older = lock("a").passages(100, 7, 0, 50, 9).acquisitions(9_000);
    LockBuilder newer = lock("a").passages(1_000, 2, 0, 50, 9).traced(500, 400);
    LockReport merged =
        merge(report().sampled().with(older), report().sampled().with(newer)).locks().get(0);
    assertThat(merged.counts().traced()).isEqualTo(600);
    assertThat(merged.rmr().dsm().getCountAtValue(7)).isEqualTo(9_000);
    assertThat(merged.rmr().dsm().getCountAtValue(2)).isEqualTo(1_000);
    assertThat(merged.waitNanos().getTotalCount()).isEqualTo(10_000);
    assertThat(merged.holdNanos().getTotalCount()).isEqualTo(10_000);
    // The older part has 100 weights of 90, and the newer is worth 400 of 2.5.
    assertThat(merged.samples()).isCloseTo(1e8 / (100 * 90 * 90 + 400 * 2.5 * 2.5), within(1e-6));
  }

  @Test
  void scalingByAFractionKeepsTheTotalAndEveryValue() {
    LockReport lock = lock("a").dsm(1, 1).dsm(2, 1).dsm(3, 1).acquisitions(4).build();
    Histogram scaled = Weights.weighted(lock, lock.rmr().dsm());
    assertThat(scaled.getTotalCount()).isEqualTo(4);
    assertThat(scaled.toLibrary().recordedValues()).hasSize(3);
  }

  @Test
  void measuredWaitsAddUp() {
    ReportBuilder one = report().with(lock("a").contention(contention(10, 1, 2, 3, 9)));
    ReportBuilder other = report().with(lock("a").contention(contention(20, 4, 5, 6, 7)));
    assertThat(merge(one, other).locks().get(0).contention()).isEqualTo(contention(30, 5, 7, 9, 9));
  }

  private static Contention contention(long nanos, long waits, long waking, int now, long longest) {
    return new Contention(nanos, false, waits, waking, new LockReport.Waiting(now, longest));
  }

  @Test
  void timeWaitedIsAnEstimateWhereOnlyAPartWasMeasured() {
    ReportBuilder older = report().with(lock("a").waits(500_000, 100).handovers("a", "b", 1));
    ReportBuilder newer = report().with(lock("a").waited(30_000_000, 7));
    Contention mixed = merge(older, newer).locks().get(0).contention();
    assertThat(mixed.waitedNanos()).isCloseTo(80_000_000, withinPercentage(1));
    assertThat(mixed.estimated()).isTrue();
    assertThat(merge(older, older).locks().get(0).contention().estimated()).isFalse();
    older.sampled();
    assertThat(merge(older, older).locks().get(0).contention().estimated()).isTrue();
  }

  @Test
  void keepsEveryStallSliceAndNotice() {
    Report merged =
        merge(
            Examples.everything().ran(1000, 4000), Examples.everything().ran(3000, 4000).faulted());
    LockReport busy = merged.locks().get(1);
    assertThat(busy.counts()).isEqualTo(new LockReport.Counts(2000, 2000, 2, 4, 6, 8));
    assertThat(busy.stalls().worst()).hasSize(2);
    assertThat(busy.slices())
        .extracting("offsetMillis")
        .containsExactly(1000L, 2000L, 3000L, 4000L);
    assertThat(busy.handovers().traffic()).extracting("count").containsExactly(1400L, 400L);
    assertThat(merged.locks().get(2).rmr()).isNull();
    assertThat(merged.agent().dropped()).isEqualTo(Map.of("maxEntries", 6L));
    assertThat(merged.agent().notices()).hasSize(1);
    assertThat(merged.agent().tracing()).isFalse();
    assertThat(merged.run().durationMillis()).isEqualTo(6000);
  }

  @Test
  void theGapBetweenRunsIsNoPartOfTheDuration() {
    assertThat(merge(report().ran(9000, 500), report().ran(1000, 700)).run().durationMillis())
        .isEqualTo(1200);
  }

  @Test
  void entriesDifferByTypeAlgorithmAndAccess() {
    assertThat(
            merge(
                    report().with(lock("a"), lock("a").shared()),
                    report().with(lock("a").algorithm("mcs"), lock("a").type("T"), lock("a")))
                .locks())
        .hasSize(4);
  }

  @Test
  void refusesWhatDoesNotAddUp() {
    assertThatThrownBy(() -> merge(report(), report().sampled()))
        .hasMessageContaining("mode (exact and sampled)");
    assertThatThrownBy(() -> merge(report(), report().nodes("numa", 2, null)))
        .hasMessageContaining("kind of node (thread and numa)");
    ReportBuilder huge = report().with(lock("a").acquisitions(Long.MAX_VALUE));
    assertThatThrownBy(() -> merge(huge, huge)).isInstanceOf(BadReportException.class);
  }
}
