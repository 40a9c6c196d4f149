package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.host.FullHeap;
import com.acme.host.NearlyFullHeap;
import com.acme.incidents.OneBlock;
import io.rmrscope.publish.RawHttp;
import io.rmrscope.publish.Served;
import io.rmrscope.report.ReportJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent and the application both outlive a want of memory. */
@Timeout(180)
class MemoryIT {
  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reportsResumeAfterAFullHeap(boolean settled) {
    String options = "port=0,mode=exact,interval=100ms,slice=100ms";
    Hosted run =
        Hosted.run(dir, FullHeap.class, options, "-Xmx48m", "-XX:+UseG1GC", "-Dsettled=" + settled);
    assertThat(run.result().out().lines()).containsExactly("true", "a1b1");
    assertThat(run.result().err()).doesNotContain("Exception");
    assertThat(run.report().agent().tracing()).isTrue();
    assertThat(run.report().agent().notices())
        .anyMatch(notice -> notice.contains("OutOfMemoryError") || notice.contains("nearly full"));
  }

  @Test
  void aSmallHeapCannotFillWhileTheWatcherInitializesTheJdksManagement() throws IOException {
    Hosted.run(dir, OneBlock.class, "port=off", "-Xmx48m", "-Xlog:class+init:file=init.log");

    List<String> fromMainOn =
        Files.readAllLines(dir.resolve("init.log")).stream()
            .dropWhile(line -> !line.contains("com/acme/"))
            .filter(line -> line.contains("Initializing") && !line.contains("(no method)"))
            .toList();
    assertThat(fromMainOn).isNotEmpty().noneMatch(line -> line.contains("/management/"));
  }

  @Test
  void nearTheLimitTheAgentStandsAsideUntilTheMemoryIsBack() throws Exception {
    String options = "interval=50ms,report=r.json";
    try (Served app =
        Served.start(dir, NearlyFullHeap.class, options, "-Xmx32m", "-XX:+UseSerialGC")) {
      assertThat(scrape(app)).startsWith("HTTP/1.1 200");
      app.runTo("full");
      assertThat(scrape(app)).startsWith("HTTP/1.1 503").contains("nearly full");
      app.runTo("free");
      while (!scrape(app).startsWith("HTTP/1.1 200")) {
        Thread.sleep(200);
      }
      app.finish();
    }
    assertThat(ReportJson.read(dir.resolve("r.json")).agent().notices())
        .anyMatch(notice -> notice.contains("nearly full"));
  }

  private static String scrape(Served app) throws IOException {
    return RawHttp.exchange(app.port(), RawHttp.request("/metrics"));
  }
}
