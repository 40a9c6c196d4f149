package io.rmrscope.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Starts the shipped jar in fresh JVMs of the JDK that runs the tests. */
public final class Jvm {
  public static final Path ROOT = Path.of(System.getProperty("project.root", "..")).normalize();
  public static final Path AGENT_JAR = ROOT.resolve("agent/target/rmrscope.jar").toAbsolutePath();
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private Jvm() {}

  /** Runs {@code java -jar rmrscope.jar ARGS} to its end. */
  public static Child.Result cli(Path dir, String... args) {
    List<String> command =
        new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-jar", AGENT_JAR.toString()));
    command.addAll(List.of(args));
    return java(dir, command).await();
  }

  /** Starts {@code java ARGS} in {@code dir}. */
  public static Child java(Path dir, List<String> args) {
    List<String> command = new ArrayList<>(List.of(JAVA.toString()));
    command.addAll(args);
    return new Child(dir, command, Map.of());
  }

  public static String javaagent(String options) {
    return "-javaagent:" + AGENT_JAR + (options.isEmpty() ? "" : "=" + options);
  }

  /** A class path of just the jars and folders that hold these classes. */
  public static String classPathOf(Class<?>... classes) {
    return Arrays.stream(classes)
        .map(Jvm::locationOf)
        .distinct()
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static String locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A loopback port that was free a moment ago. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Finds a program on the path. Without it the test is skipped, or fails in CI. */
  public static Path program(String name) {
    Path found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(dir -> Path.of(dir, name))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(null);
    require(found != null, "needs the program " + name + " on the PATH");
    return found;
  }

  /** Skips the test with {@code reason} unless {@code available}, or fails it in CI. */
  public static void require(boolean available, String reason) {
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      assertThat(available).as(reason).isTrue();
    } else if (!available) {
      System.err.println("Skipped: " + reason);
    }
    assumeTrue(available, reason);
  }
}
