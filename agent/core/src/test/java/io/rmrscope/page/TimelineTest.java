package io.rmrscope.page;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private static Slice slice(long offsetMillis, long millis, Long waited) {
    return new Slice(offsetMillis, millis, 0, 0, ModelCounts.of(0, 0), 0, 0, 1, 1, null, waited);
  }

  private static List<Long> steps(long runMillis, Slice... slices) {
    LockBuilder lock = lock("a.B.lock");
    List.of(slices).forEach(lock::slice);
    Report report = report().ran(1, runMillis).with(lock).build();
    return Timeline.of(report).waited(report.locks().get(0));
  }

  @Test
  void aSliceIsSharedAmongTheStepsThatItOverlaps() {
    assertThat(steps(4_200, slice(500, 2_000, 400L), slice(2_000, 1_000, 7L)))
        .containsExactly(100L, 200L, 107L, 0L, 0L);
  }

  @Test
  void aSliceOfNoLengthOrPastTheRunsDurationIsNotLost() {
    assertThat(steps(1_000, slice(0, 0, 3L), slice(2_000, 1_000, 5L), slice(3_000, 0, 1L)))
        .containsExactly(3L, 0L, 6L);
  }

  @Test
  void aLongRunHasRoundAndFewSteps() {
    assertThat(Timeline.of(report().ran(1, 120_001).build()).stepMillis()).isEqualTo(2_000);
    assertThat(steps(30 * 86_400_000L, slice(0, 1_000, 1L))).hasSize(120);
  }

  @Test
  void anOlderReportHasNone() {
    assertThat(steps(1_000, slice(0, 1_000, null))).isNull();
  }
}
