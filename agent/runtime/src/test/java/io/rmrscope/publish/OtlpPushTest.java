package io.rmrscope.publish;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.AggregationTemporality;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.opentelemetry.proto.metrics.v1.Sum;
import io.rmrscope.config.Options;
import io.rmrscope.metrics.Metrics;
import io.rmrscope.report.Report;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OtlpPushTest {
  private static final String NAME = "=\"锁\"\n";
  private static final Report REPORT =
      report().ran(1000, 500).arm("b").with(lock(NAME).passages(10, 7, 2, 200, 50)).build();

  private ScriptedCollector collector;

  @BeforeEach
  void startCollector() throws IOException {
    collector = new ScriptedCollector();
  }

  @AfterEach
  void stopCollector() {
    collector.close();
  }

  private static Outputs start(String options, Map<String, String> environment) {
    return Outputs.start(
        Options.parse("port=off," + options, new Properties(), environment), () -> REPORT);
  }

  private static Map<String, String> text(List<KeyValue> attributes) {
    return attributes.stream()
        .collect(Collectors.toMap(KeyValue::getKey, a -> a.getValue().getStringValue()));
  }

  @Test
  void closingPushesTheSameMetersAsAScrape() throws InterruptedException {
    long before = System.currentTimeMillis();
    start("otlp=http://" + collector.address(), Map.of()).close();
    ScriptedCollector.Push push = collector.next();
    assertThat(push.target()).isEqualTo("/v1/metrics");
    assertThat(push.headers().getFirst("Content-Type")).isEqualTo("application/x-protobuf");
    ResourceMetrics pushed = push.metrics();
    assertThat(text(pushed.getResource().getAttributesList()))
        .containsOnlyKeys("service.name", "service.instance.id");
    Map<String, Metric> metrics =
        pushed.getScopeMetrics(0).getMetricsList().stream()
            .collect(Collectors.toMap(Metric::getName, metric -> metric));

    Sum acquisitions = metrics.get("rmrscope.lock.acquisitions").getSum();
    assertThat(acquisitions.getIsMonotonic()).isTrue();
    assertThat(acquisitions.getAggregationTemporality())
        .isEqualTo(AggregationTemporality.AGGREGATION_TEMPORALITY_CUMULATIVE);
    NumberDataPoint point = acquisitions.getDataPoints(0);
    assertThat(point.getAsDouble()).isEqualTo(10);
    assertThat(point.getTimeUnixNano() / 1_000_000).isBetween(before, System.currentTimeMillis());
    assertThat(point.getTimeUnixNano() - point.getStartTimeUnixNano()).isEqualTo(500_000_000);
    assertThat(text(point.getAttributesList()))
        .containsEntry("lock", NAME)
        .containsEntry("arm", "b");

    assertThat(metrics.get("rmrscope.lock.wait").getUnit()).isEqualTo("s");
    HistogramDataPoint waits = metrics.get("rmrscope.lock.wait").getHistogram().getDataPoints(0);
    assertThat(waits.getExplicitBoundsList()).startsWith(1e-7, 2.5e-7).endsWith(10.0);
    assertThat(waits.getBucketCountsList())
        .startsWith(0L, 10L, 0L)
        .hasSize(waits.getExplicitBoundsCount() + 1);
    assertThat(waits.getCount()).isEqualTo(10);
    assertThat(waits.getSum()).isEqualTo(2e-6);
    assertThat(text(waits.getAttributesList())).containsEntry("lock", NAME);

    assertThat(metrics.get("rmrscope.agent.tracing").getGauge().getDataPoints(0).getAsDouble())
        .isOne();
  }

  @Test
  void theStandardVariablesAloneSetUpAPush() throws InterruptedException {
    start(
            "",
            Map.of(
                "OTEL_EXPORTER_OTLP_ENDPOINT", "http://" + collector.address() + "/otlp",
                "OTEL_EXPORTER_OTLP_HEADERS", "Authorization=Bearer%20a+b==,X-Org=7",
                "OTEL_EXPORTER_OTLP_COMPRESSION", "gzip",
                "OTEL_SERVICE_NAME", "",
                "OTEL_RESOURCE_ATTRIBUTES", "team=a%2Cb, service.instance.id=pod-1"))
        .close();
    ScriptedCollector.Push push = collector.next();
    assertThat(push.target()).isEqualTo("/otlp/v1/metrics");
    assertThat(
            Stream.of("Authorization", "X-Org", "Content-Encoding").map(push.headers()::getFirst))
        .containsExactly("Bearer a+b==", "7", "gzip");
    Map<String, String> resource = text(push.metrics().getResource().getAttributesList());
    assertThat(resource).containsEntry("team", "a,b").containsEntry("service.instance.id", "pod-1");
    assertThat(resource.get("service.name")).isNotEmpty();
  }

  @Test
  void aLoginInTheUrlIsSentAndTheServicesOwnVariableBeatsTheAttribute()
      throws InterruptedException {
    start(
            "otlp=http://Aladdin:open%20sesame@" + collector.address(),
            Map.of("OTEL_SERVICE_NAME", "shop", "OTEL_RESOURCE_ATTRIBUTES", "service.name=other"))
        .close();
    ScriptedCollector.Push push = collector.next();
    assertThat(push.headers().getFirst("Authorization"))
        .as("RFC 7617's example")
        .isEqualTo("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    assertThat(text(push.metrics().getResource().getAttributesList()))
        .containsEntry("service.name", "shop");
  }

  @Test
  void pointsFollowTheWallClockAndStartAgainOnlyIfItGoesBackPastTheirStart() throws IOException {
    Metrics metrics = new Metrics(() -> REPORT, 1000);
    long hour = 3_600_000;
    long[][] nowAndStart = {
      {5 * hour, 5 * hour - 500}, {6 * hour, 5 * hour - 500}, {4 * hour, 4 * hour - 500}
    };
    for (long[] times : nowAndStart) {
      NumberDataPoint point =
          ExportMetricsServiceRequest.parseFrom(metrics.otlp(Map.of(), () -> times[0]))
              .getResourceMetrics(0)
              .getScopeMetrics(0)
              .getMetricsList()
              .stream()
              .filter(Metric::hasSum)
              .findFirst()
              .orElseThrow()
              .getSum()
              .getDataPoints(0);
      assertThat(point.getTimeUnixNano()).isEqualTo(times[0] * 1_000_000);
      assertThat(point.getStartTimeUnixNano()).isEqualTo(times[1] * 1_000_000);
    }
  }

  @Test
  void closingHangsUpOnACollectorThatNeverAnswers() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outputs outputs =
          start("interval=10ms,otlp=http://127.0.0.1:" + silent.getLocalPort(), Map.of());
      try (Socket push = silent.accept()) {
        outputs.close();
        push.setSoTimeout(3000); // Ends before the push would time out by itself.
        assertThat(push.getInputStream().readAllBytes()).startsWith('P', 'O', 'S', 'T');
      }
    }
  }
}
