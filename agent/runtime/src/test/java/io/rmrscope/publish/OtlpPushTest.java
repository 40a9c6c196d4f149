package io.rmrscope.publish;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceRequest;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.AggregationTemporality;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.opentelemetry.proto.metrics.v1.Sum;
import io.rmrscope.config.Options;
import io.rmrscope.report.Report;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OtlpPushTest {
  private static final String NAME = "=\"锁\"\n";
  private static final Report REPORT =
      report().ran(1000, 500).arm("b").with(lock(NAME).passages(10, 7, 2, 200, 50)).build();

  private final BlockingQueue<ExportMetricsServiceRequest> received = new LinkedBlockingQueue<>();
  private volatile int status = 200;
  private HttpServer collector;

  @BeforeEach
  void startCollector() throws IOException {
    collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    collector.createContext(
        "/v1/metrics",
        exchange -> {
          if ("application/x-protobuf"
              .equals(exchange.getRequestHeaders().getFirst("Content-Type"))) {
            received.add(ExportMetricsServiceRequest.parseFrom(exchange.getRequestBody()));
          }
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    collector.start();
  }

  @AfterEach
  void stopCollector() {
    collector.stop(0);
  }

  private static Outputs start(int port, String interval) {
    String options = "port=off,otlp=http://127.0.0.1:" + port + ",interval=" + interval;
    return Outputs.start(Options.parse(options), () -> REPORT);
  }

  private static Map<String, String> text(List<KeyValue> attributes) {
    return attributes.stream()
        .collect(Collectors.toMap(KeyValue::getKey, a -> a.getValue().getStringValue()));
  }

  @Test
  void closingPushesTheSameMetersAsAScrape() throws InterruptedException {
    start(collector.getAddress().getPort(), "1h").close();
    ResourceMetrics pushed = received.poll(2, MINUTES).getResourceMetrics(0);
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
    assertThat(point.getStartTimeUnixNano()).isEqualTo(1_000_000_000);
    assertThat(point.getTimeUnixNano()).isEqualTo(1_500_000_000);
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
  void goesOnPushingToACollectorThatRefuses() throws InterruptedException {
    status = 503;
    try (Outputs outputs = start(collector.getAddress().getPort(), "10ms")) {
      assertThat(outputs.problems()).isEmpty();
      for (int i = 0; i < 3; i++) {
        assertThat(received.poll(2, MINUTES)).isNotNull();
      }
    }
  }

  @Test
  void closingHangsUpOnACollectorThatNeverAnswers() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outputs outputs = start(silent.getLocalPort(), "10ms");
      try (Socket push = silent.accept()) {
        outputs.close();
        push.setSoTimeout(3000); // Ends before the push would time out by itself.
        assertThat(push.getInputStream().readAllBytes()).startsWith('P', 'O', 'S', 'T');
      }
    }
  }
}
