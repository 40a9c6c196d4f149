package io.rmrscope.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyCommandTest {
  @TempDir Path sys;

  private void file(String path, String content) throws IOException {
    Path file = sys.resolve("devices/system").resolve(path);
    Files.createDirectories(file.getParent());
    Files.writeString(file, content + "\n");
  }

  @Test
  void leavesOutOfflineCpusAndNodesWithoutCpus() throws IOException {
    file("cpu/online", "0-1,4");
    file("node/node0/cpulist", "0-3");
    file("node/node8/cpulist", "4-7");
    file("node/node250/cpulist", "");
    for (int cpu = 0; cpu < 8; cpu++) {
      file("cpu/cpu" + cpu + "/cache/index3/shared_cpu_list", cpu < 4 ? "0-3" : "4-7");
    }
    assertThat(Cli.run("topology", "--sysfs", sys, "--json").assertSuccess().out())
        .isEqualToIgnoringWhitespace(
            """
            {"auto":"numa","numa":[{"id":0,"cpus":[0,1]},{"id":8,"cpus":[4]}],
             "cache":[{"cpus":[0,1]},{"cpus":[4]}]}""");
  }
}
