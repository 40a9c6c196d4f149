package io.rmrscope.samples.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two real Prometheus servers, and a plain client between them, watch a lock's only burst. */
class BurstIT {
  private static final String LOCK = "{lock=\"" + Burst.class.getName() + ".lock\"}";
  private static final String WAITED = "rmrscope_lock_waited_seconds_total" + LOCK;
  private static final String WAITS = "rmrscope_lock_wait_seconds_count" + LOCK;

  @TempDir Path dir;
  private final int port = Jvm.freePort();

  @Test
  void bothOfAPairSeeABurstOnANewLockAndAFaultFromBeforeTheirFirstScrape() throws Exception {
    Jvm.program("prometheus");
    try (Child app = startWithAClassThatCannotBeWoven();
        Prometheus first = prometheus("first");
        Prometheus second = prometheus("second")) {
      List<Prometheus> pair = List.of(first, second);
      for (Prometheus prometheus : pair) {
        prometheus.await("rmrscope_agent_info");
      }

      app.send("");
      String printed = app.awaitOutput(" ns").out();
      double waited = Double.parseDouble(printed.replaceAll("\\D", "")) / 1e9;
      assertThat(plainScrape("rmrscope_lock_waited_seconds_total"))
          .isCloseTo(waited, withinPercentage(10));

      for (Prometheus prometheus : pair) {
        prometheus.await(WAITS + " >= " + Burst.THREADS);
        assertThat(prometheus.values(WAITED).get(0)).isCloseTo(waited, withinPercentage(10));
        for (String series : List.of(WAITED, WAITS)) {
          // increase() extrapolates, so it may give more than the total.
          String all = "increase(%s[5m]) >= %s and resets(%s[5m]) == 0".replace("%s", series);
          assertThat(prometheus.values(all)).as(all).hasSize(1);
        }
        prometheus.await("instance_lock:rmrscope_waiting_threads:rate5m" + LOCK + " > 0");
        prometheus.await("ALERTS{alertname=\"RmrscopeAgentErrors\",alertstate=\"firing\"}");
      }
    }
  }

  private Prometheus prometheus(String name) throws IOException {
    return new Prometheus(Files.createDirectory(dir.resolve(name)), List.of(port), "2s");
  }

  private double plainScrape(String metric) throws IOException, InterruptedException {
    return Prometheus.get("http://127.0.0.1:" + port + "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(metric) && line.contains(Burst.class.getName()))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  /** With probes, the lock class's method would be over the JVM's limit of 64 KB. */
  private Child startWithAClassThatCannotBeWoven() throws IOException {
    String source =
        "class Huge extends java.util.concurrent.locks.ReentrantLock {"
            + (" int count; public void lock() { super.lock(); " + "count++;".repeat(6000) + "} }");
    Path file = Files.writeString(dir.resolve("Huge.java"), source);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", "" + file))
        .isZero();
    String path = dir + File.pathSeparator + Jvm.classPathOf(Burst.class);
    String agent = Jvm.javaagent("port=" + port);
    Child app = Jvm.java(dir, List.of(agent, "-cp", path, Burst.class.getName(), "Huge"));
    try {
      return app.awaitOutput("ready").awaitOutput("serving http").awaitOutput("weave Huge");
    } catch (AssertionError e) {
      app.close();
      throw e;
    }
  }
}
