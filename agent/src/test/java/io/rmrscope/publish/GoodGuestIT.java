package io.rmrscope.publish;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.served.Busy;
import com.acme.served.OwnLogManager;
import com.acme.served.Quiet;
import io.rmrscope.net.Listener;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The outputs leave the host JVM's exit, ports, logging and settings alone. */
@Timeout(300)
class GoodGuestIT {
  @TempDir Path dir;

  private long acquisitionsIn(String file) throws Exception {
    return ReportJson.read(dir.resolve(file)).locks().stream()
        .filter(lock -> lock.key().name().contains("Quiet"))
        .mapToLong(lock -> lock.counts().acquisitions())
        .sum();
  }

  @Test
  void theJvmExitsAfterAScrapeWithAClientStillConnected() throws Exception {
    try (Served app = Served.start(dir, Quiet.class, "mode=exact,interval=1h,report=r.json");
        Socket abandoned = RawHttp.send(app.port(), "GET /metrics HTT")) {
      assertThat(app.scrape().values("rmrscope_lock_acquisitions_total")).contains(10);
      Child.Result result = app.finish();
      assertThat(result.out()).isEqualToIgnoringNewLines("ready");
      assertThat(result.err()).doesNotContain("WARN", "ERROR");
      assertThat(abandoned.getInputStream().read()).isEqualTo(-1);
    }
    assertThat(acquisitionsIn("r.json")).isEqualTo(15);
  }

  @Test
  void aSecondJvmOnTheSamePortWarnsOnceAndRuns() throws Exception {
    try (Served first = Served.start(dir, Quiet.class, "mode=exact")) {
      String port = Integer.toString(first.port());
      String options = "mode=exact,report=second.json,port=" + port;
      try (Child second = Jvm.java(dir, Served.arguments(Quiet.class, options))) {
        second.awaitOutput("cannot serve").send("");
        assertThat(second.await().assertSuccess().err().lines())
            .filteredOn(line -> !line.contains(" INFO "))
            .singleElement()
            .asString()
            .contains(port, "in use");
      }
      assertThat(acquisitionsIn("second.json")).isEqualTo(15);
      assertThat(first.scrape().values("rmrscope_lock_acquisitions_total")).contains(10);
    }
  }

  @Test
  void mainCanStillChooseTheLogManagerAfterEveryOutputHasRun() throws IOException {
    String options = "monitors=true,report=r.json,interval=50ms,otlp=http://127.0.0.1:";
    try (Server collector =
            Server.start(
                "127.0.0.1", Listener.open("127.0.0.1", 0), path -> Response.ok("", new byte[0]));
        Served app =
            Served.start(
                dir, OwnLogManager.class, options + URI.create(collector.url()).getPort())) {
      for (String path : new String[] {"/", "/page.json", "/report.json", "/metrics"}) {
        assertThat(app.get(path)).isNotEmpty();
      }
      app.child().awaitOutput("HTTP status 405");
      assertThat(app.finish().out().lines()).containsExactly("ready", "Manager");
    }
  }

  @Test
  void servesOnABareRuntimeWhateverIsSetForTheApplicationsLibraries() throws IOException {
    String[] flags = {
      "--limit-modules=java.base,java.instrument",
      "-Dprometheus.config=absent.properties",
      "-Dio.prometheus.exporter.include_created_timestamps=perhaps",
      "-Dslf4j.provider=absent.Provider"
    };
    try (Served app = Served.start(dir, Quiet.class, "mode=exact,monitors=true", flags)) {
      for (String path : new String[] {"/page.json", "/report.json", "/metrics"}) {
        assertThat(app.get(path)).contains("com.acme.served.Quiet");
      }
      app.child().awaitOutput("java.management");
      assertThat(app.finish().err().lines())
          .filteredOn(line -> !line.contains(" INFO "))
          .singleElement()
          .asString()
          .contains("java.management");
    }
  }

  @Test
  void thePeriodicReportIsWholeAtAnyMomentAndAfterKill9() throws Exception {
    Path file = dir.resolve("r.json");
    Set<Long> versions = new HashSet<>();
    try (Served app = Served.start(dir, Busy.class, "mode=exact,interval=10ms,report=r.json")) {
      while (versions.size() < 5) {
        if (Files.exists(file)) {
          versions.add(ReportJson.read(file).run().durationMillis());
        }
        Thread.sleep(5);
      }
      app.child().process().destroyForcibly().waitFor();
    }
    assertThat(ReportJson.read(file).locks()).anyMatch(lock -> lock.key().name().contains("Busy"));
  }
}
