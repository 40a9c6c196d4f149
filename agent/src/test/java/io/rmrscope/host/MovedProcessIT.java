package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.host.Moved;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A process may be given other CPUs while it runs. */
class MovedProcessIT {
  @Test
  void anotherCpuOfTheSameNodeIsLocal(@TempDir Path dir) {
    String taskset = Jvm.program("taskset").toString();
    Path node = Path.of("/sys/devices/system/node/node0");
    Jvm.require(
        Files.exists(node.resolve("cpu0"))
            && Files.exists(node.resolve("cpu1"))
            && run(dir, taskset, "-c", "0", "true") == 0
            && run(dir, taskset, "-c", "1", "true") == 0,
        "needs to run on CPUs 0 and 1, both of node 0");
    String agent = Jvm.javaagent("port=off,mode=exact,nodes=numa,report=r.json");
    String path = Jvm.classPathOf(Moved.class);
    List<String> command =
        List.of(taskset, "-c", "0", Jvm.JAVA.toString(), agent, "-cp", path, Moved.class.getName());
    try (Child app = new Child(dir, command, Map.of())) {
      String pid = Long.toString(app.awaitOutput("ready").process().pid());
      while (run(dir, taskset, "-a", "-p", "-c", "1", pid) != 0) {
        assertThat(app.process().isAlive()).isTrue(); // One of its threads ended meanwhile.
      }
      app.send("");
      app.await().assertSuccess();
    }
    assertThat(ReportJson.read(dir.resolve("r.json")).locks())
        .filteredOn(lock -> lock.key().name().endsWith("Moved.LOCK"))
        .singleElement()
        .satisfies(
            lock -> {
              assertThat(lock.handovers().local()).isEqualTo(1);
              assertThat(lock.handovers().remote()).isZero();
            });
  }

  private static int run(Path dir, String... command) {
    return new Child(dir, List.of(command), Map.of()).await().exit();
  }
}
