package io.rmrscope.metrics;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Waiting;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each kind of reader is shown of a series that has just appeared. */
class FirstSamplesTest {
  private static final String WAITED = "rmrscope_lock_waited_seconds_total";
  private static final long SECOND = 1_000_000_000;
  private static final int ROOM_FOR_ONE_LOCK = 360;
  private static final Scraper A = new Scraper("a", 10_000);
  private static final Scraper B = new Scraper("b", 10_000);
  private static final Scraper CURL = null;

  private ReportBuilder state = report();
  private final Metrics metrics = new Metrics(() -> state.build(), ROOM_FOR_ONE_LOCK);

  /** So many threads have waited a second each, and one of them still does. */
  private static LockBuilder burst(String name, int threads) {
    return lock(name)
        .passages(threads - 1, 7, 2, SECOND, 50)
        .variable("state", 10, 10, 20, 5)
        .contention(new Contention(threads * SECOND, false, threads, 0, new Waiting(1, SECOND)));
  }

  private Scrape scrape(int second, Scraper scraper) {
    state.ran(0, second * 1000L);
    Scrape scrape = Scrape.of(metrics, scraper);
    scrape.assertPossibleHistograms();
    return scrape;
  }

  private double waited(int second, Scraper scraper) {
    return scrape(second, scraper).value(WAITED, "lock=l");
  }

  @Test
  void everyCounterAndHistogramStartsAtZeroForAScraperAndNoGaugeDoes() {
    state.with(burst("l", 8), burst("m", 2)).faulted().dropped("entries", 9);
    Scrape present = scrape(1, CURL);
    assertThat(present.values(WAITED)).containsExactly(2, 8);
    assertThat(present.value("rmrscope_agent_errors_total")).isOne();

    Scrape first = scrape(2, A);
    assertThat(first.samples()).containsOnlyKeys(present.samples().keySet());
    present
        .samples()
        .forEach(
            (series, value) ->
                assertThat(first.samples())
                    .containsEntry(series, Scrape.isCumulative(series) ? 0 : value));
    assertThat(scrape(17, A)).isEqualTo(present);
  }

  @Test
  void otherReadersNeitherSeeNorUseUpTheZero() {
    scrape(3600, A);
    state.with(burst("l", 8));
    assertThat(waited(3601, CURL)).isEqualTo(8);
    metrics.otlp(Map.of(), () -> state.build().run().durationMillis());
    assertThat(waited(3615, A)).isZero();
    assertThat(waited(3616, CURL)).isEqualTo(8);
    assertThat(waited(3630, A)).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({"b, 60, 1", "b, 60, 30", "b, 120, 119", "a, 15, 1", "a, 15, 7", "a, 15, 14"})
  void bothOfAPairSeeTheZeroAndThenTheBurst(String address, int interval, int offset) {
    Scraper other = new Scraper(address, 10_000);
    scrape(0, A);
    scrape(offset, other);
    scrape(interval, A);
    state.with(burst("l", 8));
    assertThat(waited(interval + offset, other)).isZero();
    assertThat(waited(2 * interval, A)).isZero();
    assertThat(waited(2 * interval + offset, other)).isEqualTo(8);
    assertThat(waited(3 * interval, A)).isEqualTo(8);
  }

  @Test
  void aSlowerScraperIsWaitedForButNotForEver() {
    scrape(1, B);
    scrape(15, A);
    state.with(burst("l", 8));
    assertThat(waited(30, A)).isZero();
    assertThat(waited(45, A)).isZero();
    assertThat(waited(195, A)).isEqualTo(8);
  }

  @Test
  void aScrapeThatTimesOutDoesNotUseUpTheZero() {
    state.with(burst("l", 8));
    scrape(1, new Scraper("a", 0));
    assertThat(waited(16, A)).isZero();
    assertThat(waited(31, A)).isEqualTo(8);
  }

  @Test
  void aScraperThatMovesSeesNothingFall() {
    state.with(burst("l", 8));
    scrape(1, A);
    assertThat(waited(16, A)).isEqualTo(8);
    assertThat(waited(31, B)).isEqualTo(8);
  }

  @Test
  void historyIsNotPassedOffAsABurst() {
    state.with(burst("l", 8));
    assertThat(waited(86_400, A)).isEqualTo(8);
  }

  @Test
  void aLockThatRegainsItsSlotIsFirstShownWhereItStopped() {
    state = report().with(burst("l", 2));
    scrape(1, A);
    state = report().with(burst("l", 2), burst("m", 9));
    assertThat(scrape(3600, A).values(WAITED, "lock=l")).isEmpty();
    state = report().with(burst("l", 102), burst("m", 9));
    assertThat(waited(3615, A)).isEqualTo(2);
    assertThat(waited(3630, A)).isEqualTo(102);
  }

  @Test
  void aPushSaysWhenANewSeriesWasZero() throws IOException {
    state.ran(0, 30_000);
    metrics.otlp(Map.of(), () -> state.build().run().durationMillis());
    state.ran(0, 60_000).with(burst("l", 8));
    Map<String, Metric> pushed =
        ExportMetricsServiceRequest.parseFrom(
                metrics.otlp(Map.of(), () -> state.build().run().durationMillis()))
            .getResourceMetrics(0)
            .getScopeMetrics(0)
            .getMetricsList()
            .stream()
            .collect(Collectors.toMap(Metric::getName, metric -> metric));
    Metric waited = pushed.get("rmrscope.lock.waited");
    assertThat(waited.getUnit()).isEqualTo("s");
    NumberDataPoint point = waited.getSum().getDataPoints(0);
    assertThat(point.getAsDouble()).isEqualTo(8);
    assertThat(point.getStartTimeUnixNano()).isEqualTo(30 * SECOND);
    assertThat(point.getTimeUnixNano()).isEqualTo(60 * SECOND);
    assertThat(
            pushed.get("rmrscope.lock.waiting.threads").getGauge().getDataPoints(0).getAsDouble())
        .isOne();
  }
}
