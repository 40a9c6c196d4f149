package io.rmrscope.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a class of this module in a fresh JVM of the running JDK. */
public final class Launcher {
  private Launcher() {}

  /** The command for {@code main}. It inherits standard error, but no JVM options. */
  public static ProcessBuilder java(List<String> jvmOptions, Class<?> main, Object... args) {
    List<String> launch = new ArrayList<>(jvmOptions);
    launch.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command(launch, args);
  }

  /** The command for a runnable jar, on the same terms. */
  public static ProcessBuilder jar(Path jar, Object... args) {
    return command(List.of("-jar", jar.toString()), args);
  }

  private static ProcessBuilder command(List<String> launch, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(launch);
    for (Object arg : args) {
      command.add(arg.toString());
    }
    ProcessBuilder builder = new ProcessBuilder(command);
    builder
        .environment()
        .keySet()
        .removeIf(
            name ->
                name.equals("JAVA_TOOL_OPTIONS")
                    || name.equals("JDK_JAVA_OPTIONS")
                    || name.startsWith("RMRSCOPE_"));
    return builder.redirectError(ProcessBuilder.Redirect.INHERIT);
  }

  /** Runs a command to its end, and returns its standard output. A failure throws. */
  public static String output(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(
          "exit code " + process.exitValue() + " from " + command.command() + "\n" + output);
    }
    return output.strip();
  }

  /** The folder that this module was built into. */
  public static Path target() {
    try {
      return Path.of(Launcher.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolveSibling("");
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
