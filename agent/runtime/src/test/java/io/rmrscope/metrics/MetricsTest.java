package io.rmrscope.metrics;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.rmrscope.report.Examples;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Waiting;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest {
  private static final String AWKWARD = "=\"a\\b\"\n<b>锁";

  private static String text(ReportBuilder report) {
    return Scrape.text(new Metrics(report::build, 5000), null);
  }

  private static Scrape scrape(ReportBuilder report) {
    Scrape scrape = Scrape.parse(text(report));
    scrape.assertPossibleHistograms();
    return scrape;
  }

  @Test
  void countersCarryTheReportsFigures() {
    Scrape scrape =
        scrape(
            report()
                .sampled()
                .arm("b")
                .dropped("entries", 9)
                .with(
                    lock("a.B.lock")
                        .algorithm("mcs")
                        .passages(10, 7, 2, 2_000_000, 50)
                        .acquisitions(4000)
                        .others(1, 2, 3, 4)
                        .handovers("0", "0", 5)
                        .handovers("0", "1", 3)
                        .variable("state", 10, 20, 30, 12)
                        .variable("owner", 20, 20, 39, 8)));
    String[] labels = {"lock=a.B.lock", "algorithm=mcs", "access=exclusive", "arm=b"};
    Map.of(
            "acquisitions", 4000.0,
            "traced", 10.0,
            "stalls", 10.0,
            "reentries", 1.0,
            "failed", 2.0,
            "bypassed", 3.0,
            "unresolved", 4.0)
        .forEach(
            (name, value) ->
                assertThat(scrape.value("rmrscope_lock_" + name + "_total", labels))
                    .as(name)
                    .isEqualTo(value));
    String accesses = "rmrscope_lock_accesses_total";
    assertThat(scrape.values(accesses, "locality=remote")).containsExactly(20, 69); // cc, dsm
    assertThat(scrape.values(accesses, "locality=local")).containsExactly(50, 1);
    assertThat(scrape.values("rmrscope_lock_handovers_total")).containsExactly(5, 3);
    assertThat(scrape.values("rmrscope_lock_variable_remote_accesses_total", "variable=owner"))
        .containsExactly(8, 39);
    assertThat(scrape.value("rmrscope_agent_info", "mode=sampled", "nodes=thread")).isOne();
    assertThat(scrape.value("rmrscope_agent_dropped_total", "limit=entries")).isEqualTo(9);
  }

  @Test
  void aLockThatNobodyGetsHasTimeWaitedAndWaiters() {
    Contention open = new Contention(7_500_000_000L, false, 3, 0, new Waiting(3, 2_500_000_000L));
    Scrape scrape = scrape(report().with(lock("l").contention(open)));
    assertThat(scrape.value("rmrscope_lock_waited_seconds_total", "lock=l")).isEqualTo(7.5);
    assertThat(scrape.value("rmrscope_lock_waiting_threads", "lock=l")).isEqualTo(3);
    assertThat(scrape.value("rmrscope_lock_acquisitions_total", "lock=l")).isZero();
  }

  @Test
  void histogramsCountAcquisitionsWhileAccessesCountTracedPassages() {
    // Five passages of 7 accesses: two stand for 900 acquisitions, and three for 100.
    Scrape scrape =
        scrape(
            report()
                .sampled()
                .with(
                    lock("l")
                        .passages(900, 7, 0, 50, 50)
                        .passages(100, 7, 2, 50, 50)
                        .traced(5, 2.4)
                        .variable("state", 10, 25, 35, 6)));
    assertThat(scrape.value("rmrscope_lock_traced_total")).isEqualTo(5);
    assertThat(scrape.value("rmrscope_lock_rmr_count", "model=cc")).isEqualTo(1000);
    assertThat(scrape.value("rmrscope_lock_rmr_sum", "model=cc")).isEqualTo(200);
    assertThat(scrape.values("rmrscope_lock_accesses_total", "model=cc")).containsExactly(29, 6);
  }

  @Test
  void rmrBucketsTellSmallCountsApart() {
    Scrape scrape = scrape(report().with(lock("l").cc(0, 1).cc(2, 10).cc(3, 100).cc(4, 1000)));
    assertThat(scrape.values("rmrscope_lock_rmr_bucket", "model=cc"))
        .startsWith(1, 1, 11, 111, 1111, 1111);
    assertThat(scrape.value("rmrscope_lock_rmr_sum", "model=cc")).isEqualTo(4320);
  }

  @Test
  void timeBucketsReachFrom100NanosToTenSecondsAndBeyond() {
    long hour = 3_600_000_000_000L;
    Scrape scrape =
        scrape(
            report()
                .with(
                    lock("l")
                        .waits(100, 1)
                        .waits(200, 1)
                        .waits(200_000, 1)
                        .waits(10_000_000_000L, 1)
                        .holds(hour, 1)));
    String waits = "rmrscope_lock_wait_seconds_bucket";
    assertThat(scrape.value(waits, "le=1.0E-7")).isEqualTo(1);
    assertThat(scrape.value(waits, "le=2.5E-7")).isEqualTo(2);
    assertThat(scrape.value(waits, "le=1.0E-4")).isEqualTo(2);
    assertThat(scrape.value(waits, "le=2.5E-4")).isEqualTo(3);
    assertThat(scrape.values(waits)).endsWith(3, 4, 4);
    assertThat(scrape.values("rmrscope_lock_hold_seconds_bucket")).endsWith(0, 1);
    assertThat(scrape.value("rmrscope_lock_hold_seconds_sum")).isCloseTo(3600, withinPercentage(1));
  }

  @Test
  void aMonitorHasWaitsAndNoRmrSeries() {
    assertThat(scrape(report().with(lock("m").monitor().waits(5000, 3))).samples().keySet())
        .anyMatch(series -> series.startsWith("rmrscope_lock_wait_seconds_bucket"))
        .noneMatch(series -> series.matches("rmrscope_lock_(rmr|hold|accesses|failed|waiting).*"));
  }

  @Test
  void aPoolHasItsWaitsAndTimeoutsAndNothingThatNeedsTracing() {
    Scrape scrape = scrape(Examples.blamed());
    String pool = "lock=com.acme.Repo.dataSource/HikariPool";
    assertThat(scrape.value("rmrscope_lock_waited_seconds_total", pool)).isEqualTo(10);
    assertThat(scrape.value("rmrscope_lock_failed_total", pool)).isEqualTo(20);
    assertThat(scrape.samples().keySet())
        .filteredOn(series -> series.contains("HikariPool"))
        .noneMatch(series -> series.matches("rmrscope_lock_(rmr|hold|accesses|handovers).*"));
  }

  @Test
  void hangsAreCountedByKindFromZeroAndBack() {
    Iterator<ReportBuilder> reports =
        List.of(report(), Examples.blamed(), report().hangs()).iterator();
    Metrics metrics = new Metrics(() -> reports.next().build(), 5000);
    for (int deadlocks : new int[] {0, 1, 0}) {
      Scrape scrape = Scrape.parse(Scrape.text(metrics, null));
      assertThat(scrape.value("rmrscope_hangs", "kind=deadlock")).isEqualTo(deadlocks);
      assertThat(scrape.value("rmrscope_hangs", "kind=abandoned")).isZero();
      assertThat(scrape.value("rmrscope_hangs", "kind=stuck")).isZero();
    }
  }

  @Test
  void otlpHasHangsAsAGauge() throws IOException {
    byte[] body = new Metrics(Examples.blamed()::build, 5000).otlp(Map.of(), () -> 1_000_000);
    assertThat(
            ExportMetricsServiceRequest.parseFrom(body)
                .getResourceMetrics(0)
                .getScopeMetrics(0)
                .getMetricsList())
        .filteredOn(metric -> metric.getName().equals("rmrscope.hangs"))
        .flatMap(metric -> metric.getGauge().getDataPointsList())
        .map(
            point -> point.getAttributes(0).getValue().getStringValue() + "=" + point.getAsDouble())
        .containsExactlyInAnyOrder("deadlock=1.0", "abandoned=0.0", "stuck=0.0");
  }

  @Test
  void namesThatEncodeAlikeShareASeries() {
    Scrape scrape = scrape(report().with(lock("\ud800").waits(1, 1), lock("\ud801").waits(1, 2)));
    assertThat(scrape.value("rmrscope_lock_acquisitions_total")).isEqualTo(3);
  }

  @Test
  void promtoolAcceptsAwkwardNames(@TempDir Path dir) throws IOException {
    String text =
        text(
            report()
                .arm(AWKWARD)
                .dropped("entries", 1)
                .with(
                    lock(AWKWARD).passages(1, 2, 3, 4, 5).variable(AWKWARD, 1, 1, 1, 1),
                    lock("m").monitor().waits(5000, 3)));
    assertThat(text).contains("lock=\"=\\\"a\\\\b\\\"\\n<b>锁\"");
    List<String> command = List.of(Jvm.program("promtool").toString(), "check", "metrics");
    try (Child promtool = new Child(dir, command, Map.of())) {
      try (OutputStream in = promtool.process().getOutputStream()) {
        in.write(text.getBytes(UTF_8));
      }
      promtool.await().assertSuccess();
    }
  }
}
