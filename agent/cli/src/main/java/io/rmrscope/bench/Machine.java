package io.rmrscope.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The hardware and JVM of a benchmark.
 *
 * @param cores the hardware threads that this process may use
 */
record Machine(int cores, String description) {

  static Machine current() {
    int cores = Runtime.getRuntime().availableProcessors();
    return new Machine(
        cores,
        "%s, %d %s, %s, %s %s"
            .formatted(
                processor(),
                cores,
                cores == 1 ? "core" : "cores",
                System.getProperty("os.name"),
                System.getProperty("java.vm.name"),
                System.getProperty("java.version")));
  }

  private static String processor() {
    List<String> lines;
    try {
      lines = Files.readAllLines(Path.of("/proc/cpuinfo"));
    } catch (IOException notLinux) {
      lines = List.of();
    }
    return lines.stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse(System.getProperty("os.arch"));
  }
}
