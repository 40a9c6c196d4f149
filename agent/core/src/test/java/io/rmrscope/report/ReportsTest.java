package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
            report().with(lock("a").passages(99, 3, 1, 50, 9).variable("x", 1, 2, 3, 4)),
            report().with(lock("a").passages(1, 900, 2, 1L << 42, 7).variable("x", 9, 8, 7, 6)));
    LockReport whole =
        lock("a")
            .passages(99, 3, 1, 50, 9)
            .passages(1, 900, 2, 1L << 42, 7)
            .variable("x", 10, 10, 10, 10)
            .build();
    assertThat(merged.locks()).containsExactly(whole);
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
