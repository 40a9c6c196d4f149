package io.rmrscope.metrics;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Report;
import io.rmrscope.testing.ReportBuilder;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeanMetricsTest {
  private static final String WAITED = "rmrscope_lock_waited_seconds_total";
  private static final long SECOND = 1_000_000_000;

  /** Locks that have every figure. The one called {@code lockN} was waited for N seconds. */
  private static Report locks(int count) {
    ReportBuilder report = report();
    for (int i = 1; i <= count; i++) {
      report.with(
          lock("lock" + i)
              .passages(10, 7, 2, 200_000L * i, 5000)
              .line(3, 10)
              .transfers(100, 0)
              .variable("state", 10, 10, 5, 5)
              .waited(i * SECOND, 10));
    }
    return report.build();
  }

  @ParameterizedTest
  @CsvSource({"6250,300", "150,150", "1,49"})
  void keepsToItsSeriesAndLosesNoTimeWaited(int maxSeries, int most) {
    Scrape scrape = Scrape.of(Metrics.lean(() -> locks(200), maxSeries), null);
    assertThat(scrape.samples().size()).isBetween(most / 2, most);
    assertThat(Arrays.stream(scrape.values(WAITED)).sum()).isEqualTo(200 * 201 / 2.0);
    scrape.assertPossibleHistograms();
  }

  @Test
  void hasTheWaitsOfTheTenCostliestLocksAndTheHoldsOfFour() {
    Scrape scrape = Scrape.of(Metrics.lean(() -> locks(20), 6250), null);
    assertThat(scrape.values(WAITED))
        .containsExactlyInAnyOrder(20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10 * 11 / 2.0);
    assertThat(scrape.values("rmrscope_lock_hold_seconds_count")).hasSize(4);
    assertThat(scrape.value("rmrscope_lock_rmr_sum", "lock=lock17", "model=dsm")).isEqualTo(70);
  }

  @Test
  void eachSeriesIsOneOfTheFullScrapesWithTheSameValue() {
    Scrape full = Scrape.of(new Metrics(() -> locks(3), 6250), null);
    Scrape lean = Scrape.of(Metrics.lean(() -> locks(3), 6250), null);
    lean.samples().remove("rmrscope_agent_lock_slots");
    assertThat(lean.samples()).hasSizeGreaterThan(100);
    assertThat(full.samples()).containsAllEntriesOf(lean.samples());
  }
}
