package io.rmrscope.launch;

import io.rmrscope.command.BadInputException;
import io.rmrscope.config.Options;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** The jar that this code runs from, whatever it is called. */
public final class OwnJar {
  private OwnJar() {}

  /** Its absolute path. */
  public static Path path() {
    try {
      Path jar = Path.of(OwnJar.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (!Files.isRegularFile(jar)) {
        throw new BadInputException("this command must be run from rmrscope.jar, not from " + jar);
      }
      return jar;
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Reads options meant for a child's agent, and refuses bad ones before any child starts. */
  public static Options checkedOptions(String text) {
    List<String> faults = Options.faultsOf(text);
    if (!faults.isEmpty()) {
      throw new BadInputException(faults.get(0));
    }
    return Options.parse(text, new Properties(), Map.of());
  }

  /**
   * The JVM arguments that make it an agent that serves nothing and stops the JVM if it cannot
   * start. The report's path goes in a property, where a comma is harmless.
   */
  public static List<String> asAgent(String options, Path report) {
    Path jar = path();
    if (jar.toString().contains("=")) {
      throw new BadInputException("-javaagent takes no path with '=' in it; move " + jar);
    }
    return List.of(
        "-javaagent:" + jar + "=port=off,strict=true," + options,
        "-Drmrscope.report=" + report.toAbsolutePath());
  }
}
