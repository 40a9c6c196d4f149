package io.rmrscope.samples.overhead;

import static java.util.Objects.requireNonNull;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Launcher;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows how to start each tool as it would run in production, and holds what they write. */
final class Tools implements Closeable {
  private final Path jars = Launcher.target().resolve("tools");
  private final Path scratch = Files.createTempDirectory("rmrscope-overhead");
  private final AgentJar agent;
  private final @Nullable AgentJar baseline;
  private final String agentOptions;
  private int trials;

  Tools(AgentJar agent, @Nullable AgentJar baseline, String agentOptions) throws IOException {
    this.baseline = baseline;
    this.agent = agent;
    this.agentOptions = agentOptions.isEmpty() ? "" : "," + agentOptions;
  }

  boolean hasBaseline() {
    return baseline != null;
  }

  Trial prepare(Arm arm) throws IOException {
    int port = freePort();
    Path output = scratch.resolve("output-" + trials++);
    List<String> options =
        switch (arm) {
          case NONE -> List.of();
          case SAMPLED -> rmrscope(agent, "sampled", port, output);
          case EXACT -> rmrscope(agent, "exact", port, output);
          case CONTENTION -> rmrscope(agent, "contention", port, output);
          case BASELINE_SAMPLED -> rmrscope(requireNonNull(baseline), "sampled", port, output);
          case BASELINE_EXACT -> rmrscope(requireNonNull(baseline), "exact", port, output);
          case JFR ->
              List.of("-Xlog:jfr+startup=off", "-XX:StartFlightRecording=filename=" + output);
          case ASYNC_PROFILER ->
              List.of("-agentpath:" + asyncProfiler() + "=start,event=lock,quiet,file=" + output);
          case JMX_EXPORTER -> jmxExporter(port);
        };
    return new Trial(arm, options, port, output);
  }

  private List<String> rmrscope(AgentJar jar, String mode, int port, Path report)
      throws IOException {
    return List.of(
        jar.javaagent("mode=" + mode + ",port=" + port + ",report=" + report + agentOptions));
  }

  private List<String> jmxExporter(int port) throws IOException {
    Path config = Files.writeString(scratch.resolve("jmx.yaml"), "rules:\n- pattern: \".*\"\n");
    Path jar = jars.resolve("jmx_prometheus_javaagent.jar");
    return List.of("-javaagent:" + jar + "=127.0.0.1:" + port + ":" + config);
  }

  private Path asyncProfiler() throws IOException {
    Path library = scratch.resolve("libasyncProfiler.so");
    if (!Files.exists(library)) {
      String linux = System.getProperty("os.arch").equals("aarch64") ? "linux-arm64" : "linux-x64";
      String platform = System.getProperty("os.name").startsWith("Mac") ? "macos" : linux;
      try (FileSystem jar = FileSystems.newFileSystem(jars.resolve("async-profiler.jar"))) {
        Files.copy(jar.getPath(platform, "libasyncProfiler.so"), library);
      }
    }
    return library;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(scratch)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(scratch);
  }
}
