package io.rmrscope.publish;

import io.rmrscope.config.ThisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** Who is pushing. A scrape needs none of this, since Prometheus labels its own targets. */
final class Identity {
  private Identity() {}

  /** The resource's attributes: those given, and the two that name a service and its instance. */
  static Map<String, String> resource(Map<String, String> given) {
    Map<String, String> all = new LinkedHashMap<>(given);
    all.computeIfAbsent("service.name", key -> program());
    all.computeIfAbsent("service.instance.id", key -> host() + ":" + ThisProcess.pid());
    return all;
  }

  /** The main class, or the jar without its folder. */
  private static String program() {
    String first = System.getProperty("sun.java.command", "java").split(" ", 2)[0];
    return first.substring(Math.max(first.lastIndexOf('/'), first.lastIndexOf('\\')) + 1);
  }

  /** Found without asking DNS, which can take seconds. Failing that, something unique. */
  private static String host() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException e) {
      return Objects.requireNonNullElse(
          System.getenv("COMPUTERNAME"), Long.toHexString(ThreadLocalRandom.current().nextLong()));
    }
  }
}
