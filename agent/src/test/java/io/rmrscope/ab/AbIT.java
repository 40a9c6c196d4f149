package io.rmrscope.ab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ab} with the real agent and a real swap. */
class AbIT {
  @Test
  void swapsTheProgramsLockWithAndWithoutTracing(@TempDir Path dir) throws Exception {
    List<String> args = new ArrayList<>();
    args.addAll(List.of("ab", "-p", App.class.getName(), "-a", "jdk,mcs", "--rounds=1"));
    args.addAll(List.of("--untraced", "--agent=nodes=thread", "--json", "--out=out", "--"));
    args.addAll(List.of(Jvm.JAVA.toString(), "-XX:TieredStopAtLevel=1"));
    args.addAll(List.of("-cp", Jvm.classPathOf(App.class), App.class.getName()));
    String out = Jvm.cli(dir, args.toArray(String[]::new)).assertSuccess().out();

    JsonNode lock = new ObjectMapper().readTree(out).at("/comparisons/0/locks/0");
    assertThat(lock.path("name").asText()).isEqualTo(App.class.getName() + ".lock");
    assertThat(lock.path("a").asText()).isEqualTo("jdk");
    assertThat(lock.path("b").asText()).isEqualTo("mcs");
    assertThat(entry(dir, "mcs").counts().traced()).isPositive();
    assertThat(entry(dir, "mcs.untraced").counts().traced()).isZero();
    assertThat(entry(dir, "mcs.untraced").counts().acquisitions()).isPositive();
  }

  @Test
  void bravoSwapsItsReadWriteLock(@TempDir Path dir) throws Exception {
    List<String> args = new ArrayList<>();
    args.addAll(List.of("ab", "-p", App.class.getName(), "-a", "jdk,bravo", "--rounds=1"));
    args.addAll(
        List.of("--json", "--out=out", "--", Jvm.JAVA.toString(), "-XX:TieredStopAtLevel=1"));
    args.addAll(List.of("-cp", Jvm.classPathOf(App.class), App.class.getName(), "read"));
    String out = Jvm.cli(dir, args.toArray(String[]::new)).assertSuccess().out();

    JsonNode lock = new ObjectMapper().readTree(out).at("/comparisons/0/locks/0");
    assertThat(lock.path("name").asText()).isEqualTo(App.class.getName() + ".readers");
    assertThat(lock.path("a").asText()).isEqualTo("jdk");
    assertThat(lock.path("b").asText()).isEqualTo("bravo");
  }

  private static LockReport entry(Path dir, String arm) {
    return ReportJson.read(dir.resolve("out/" + arm + "/round-01.json")).locks().stream()
        .filter(lock -> "mcs".equals(lock.key().algorithm()))
        .findFirst()
        .orElseThrow();
  }

  static final class App {
    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantReadWriteLock readers = new ReentrantReadWriteLock();
    private int count;

    public static void main(String[] args) {
      App app = new App();
      Lock lock = args.length == 0 ? app.lock : app.readers.readLock();
      while (app.count < 1000) {
        lock.lock();
        try {
          app.count++;
        } finally {
          lock.unlock();
        }
      }
    }
  }
}
