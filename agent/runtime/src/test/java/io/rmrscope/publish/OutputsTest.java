package io.rmrscope.publish;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.Options;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputsTest {
  private final AtomicLong acquisitions = new AtomicLong(1);
  @TempDir Path dir;

  private Outputs start(String options) {
    return Outputs.start(Options.parse(options), this::snapshot);
  }

  private Report snapshot() {
    if (acquisitions.get() < 0) {
      throw new IllegalStateException("no snapshot");
    }
    return report().with(lock("a.B.lock").waits(100, acquisitions.get())).build();
  }

  private static int portOf(Outputs outputs) {
    return URI.create(outputs.url()).getPort();
  }

  private static long acquisitionsIn(Path file) throws Exception {
    return ReportJson.read(file).locks().get(0).counts().acquisitions();
  }

  @Test
  void servesEachPathOnLoopback() throws IOException {
    try (Outputs outputs = start("port=0")) {
      int port = portOf(outputs);
      assertThat(outputs.url()).startsWith("http://127.0.0.1:");
      assertThat(RawHttp.get(port, "/metrics")).contains("lock=\"a.B.lock\"");
      assertThat(RawHttp.get(port, "/report.json")).contains("\"a.B.lock\"", "\"format\"");
      assertThat(RawHttp.get(port, "/page.json")).contains("a.B.lock");
      assertThat(RawHttp.get(port, "/")).containsIgnoringCase("<!doctype html>");
      assertThat(RawHttp.exchange(port, RawHttp.request("/other"))).startsWith("HTTP/1.1 404");
    }
  }

  @Test
  void aFailedSnapshotFailsOneRequestOnly() throws IOException {
    try (Outputs outputs = start("port=0")) {
      acquisitions.set(-1);
      assertThat(RawHttp.exchange(portOf(outputs), RawHttp.request("/metrics")))
          .startsWith("HTTP/1.1 500")
          .contains("no snapshot");
      acquisitions.set(1);
      assertThat(RawHttp.get(portOf(outputs), "/metrics")).contains("a.B.lock");
    }
  }

  @Test
  void eachCloseWritesTheLastReportAndLeavesNoThreadOrPort() throws Exception {
    Path file = dir.resolve("report.json");
    int port = Jvm.freePort();
    for (int round = 1; round <= 3; round++) {
      Outputs outputs = start("interval=1h,port=" + port + ",report=" + file);
      assertThat(outputs.problems()).isEmpty();
      RawHttp.get(port, "/metrics");
      acquisitions.set(100L * round);
      outputs.close();
      acquisitions.set(1);
      outputs.close();
      assertThat(acquisitionsIn(file)).isEqualTo(100L * round);
      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(thread -> thread.getName().matches("rmrscope-(http.*|report)"));
    }
  }

  @Test
  void aPortInUseIsNamedAndTheReportIsStillWritten() throws Exception {
    Path file = dir.resolve("report.json");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Outputs outputs = start("port=" + taken.getLocalPort() + ",report=" + file)) {
      assertThat(outputs.problems())
          .singleElement()
          .asString()
          .contains(":" + taken.getLocalPort());
      assertThat(outputs.url()).isNull();
    }
    assertThat(acquisitionsIn(file)).isOne();
  }

  @Test
  void aMissingFolderIsNamedAndTheServerStillRuns() throws IOException {
    try (Outputs outputs = start("port=0,report=" + dir.resolve("absent/report.json"))) {
      assertThat(outputs.problems()).singleElement().asString().contains("absent");
      assertThat(RawHttp.get(portOf(outputs), "/metrics")).contains("a.B.lock");
    }
  }
}
