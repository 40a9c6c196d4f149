package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;

/** The way that the manual gives to keep an AOT cache under the agent. */
@EnabledForJreRange(minVersion = 25, disabledReason = "-XX:AOTCacheOutput is new in JDK 25")
class AotCacheIT {
  @Test
  void aCacheMadeWithTheInstrumentModuleIsUsedAndLocksAreCounted(@TempDir Path dir)
      throws IOException {
    String main = App.class.getName();
    String[] jar = {
      "cfe",
      dir + "/app.jar",
      main,
      "-C",
      Jvm.classPathOf(App.class),
      main.replace('.', '/') + ".class"
    };
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, jar))
        .isZero();
    Jvm.java(
            dir,
            List.of(
                "--add-modules=java.instrument", "-XX:AOTCacheOutput=app.aot", "-jar", "app.jar"))
        .await()
        .assertSuccess();

    // With AOTMode=on, a JVM that cannot use its cache does not start.
    String agent = Jvm.javaagent("mode=exact,port=off,report=r.json");
    Jvm.java(dir, List.of("-XX:AOTMode=on", "-XX:AOTCache=app.aot", agent, "-jar", "app.jar"))
        .await()
        .assertSuccess();
    assertThat(ReportJson.read(dir.resolve("r.json")).locks())
        .filteredOn(lock -> lock.key().name().endsWith("App.LOCK"))
        .map(lock -> lock.counts().traced())
        .containsExactly(1000L);
  }

  public static final class App {
    private static final ReentrantLock LOCK = new ReentrantLock();
    static int count;

    public static void main(String[] args) {
      while (count < 1000) {
        LOCK.lock();
        try {
          count++;
        } finally {
          LOCK.unlock();
        }
      }
    }
  }
}
