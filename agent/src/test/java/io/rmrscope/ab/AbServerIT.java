package io.rmrscope.ab;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.served.Counter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ab} with a real server and real load tools. */
class AbServerIT {
  @TempDir Path dir;
  private final int port = Jvm.freePort();
  private final String url = "http://127.0.0.1:" + port;

  private Child ab(String ready, String... options) {
    List<String> args =
        new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-jar", Jvm.AGENT_JAR.toString(), "ab"));
    args.addAll(List.of("-p", "com.acme.*", "--out=out", "--ready", url + ready));
    args.addAll(List.of(options));
    args.addAll(List.of("--", Jvm.JAVA.toString(), "-XX:TieredStopAtLevel=1"));
    args.addAll(List.of("-cp", Jvm.classPathOf(Counter.class), Counter.class.getName(), "" + port));
    return Jvm.java(dir, args);
  }

  private String requests(int count, String path) {
    return Jvm.program("ab") + " -n " + count + " " + url + path;
  }

  private void assertStoppedCleanly(String run) {
    assertThat(dir.resolve("out/logs/" + run + ".log")).content().contains("stopped cleanly");
  }

  @Test
  void choosesAlgorithmsAndMeasuresTheLoadAlone() throws IOException {
    Child.Result result =
        ab(
                "/health",
                "--rounds=1",
                "--agent=mode=exact",
                "--json",
                "--warm-up-load=" + requests(7, "/count"),
                "--load=" + requests(200, "/count"))
            .await()
            .assertSuccess();

    assertThat(result.err()).contains("Trying -a jdk,fissile");
    for (String arm : List.of("jdk", "fissile")) {
      List<LockReport> own =
          ReportJson.read(dir.resolve("out/" + arm + "/round-01.json")).locks().stream()
              .filter(lock -> arm.equals(lock.key().algorithm()))
              .toList();
      assertThat(own).map(lock -> lock.counts().acquisitions()).containsExactly(200L);
      assertThat(dir.resolve("out/logs/round-01-" + arm + ".log"))
          .content()
          .contains("stopped cleanly at " + (100 + 7 + 200 + 1));
    }
    JsonNode json = new ObjectMapper().readTree(result.out());
    assertThat(json.at("/load/runs").findValuesAsText("requests")).containsExactly("200", "200");
    assertThat(json.at("/comparisons/0/load")).isNotEmpty();
  }

  @Test
  void aSignalEndsTheLoadAndTheServerAndKeepsFinishedRounds() throws IOException {
    String load =
        "[ -d out/jdk ] && { sleep 600 & echo $! > p; mv p pid; wait; }; %s -t1 -c2 -d1s --latency %s/count"
            .formatted(Jvm.program("wrk"), url);
    try (Child ab = ab("/health", "-a", "jdk,mcs", "--load", load)) {
      ab.awaitOutput("[3/10]");
      while (!Files.exists(dir.resolve("pid")) && ab.process().isAlive()) {
        LockSupport.parkNanos(10_000_000);
      }
      long sleeper = Long.parseLong(Files.readString(dir.resolve("pid")).strip());
      // The same shutdown as Ctrl-C, which a test started in the background would ignore.
      ab.process().toHandle().destroy();

      Child.Result result = ab.await();
      assertThat(result.err()).contains("Interrupted: 1 of 5", "wrk: ", "requests/s, p99 ");
      assertThat(result.out()).contains("load.throughput", "load.p99");
      assertThat(ProcessHandle.of(sleeper).flatMap(process -> process.info().command())).isEmpty();
      assertStoppedCleanly("round-02-mcs");
    }
  }

  @Test
  void aLoadOfErrorsIsNoThroughput() {
    assertFails("/health", requests(20, "/cuont"), "failed most of the load's requests");
  }

  @Test
  @Tag("stress")
  void aLoadThatFailsShowsItsOutputAndLeavesNoOrphan() throws IOException {
    String load = "sleep 600 & echo $! > pid; sleep 3; echo out of cheese; exit 3";
    assertFails("/health", load, "out of cheese", "exit code 3");
    long orphan = Long.parseLong(Files.readString(dir.resolve("pid")).strip());
    assertThat(ProcessHandle.of(orphan).flatMap(process -> process.info().command())).isEmpty();
  }

  @Test
  @Tag("stress")
  void aServerThatIsNeverReadyIsGivenUp() {
    Child.Result result =
        ab("/nope", "-a", "jdk,mcs", "--load=true", "--ready-timeout=15s").await();
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("was not ready", "HTTP status 404");
    assertStoppedCleanly("round-01-jdk");
  }

  private void assertFails(String ready, String load, String... messages) {
    Child.Result result = ab(ready, "-a", "jdk,mcs", "--load", load).await();
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(messages);
    assertStoppedCleanly("round-01-jdk");
  }
}
