package io.rmrscope.config;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;

/**
 * Facts about this process, from procfs where there is one. The JDK's ways to them have it read,
 * once and for all, settings that the application may be about to choose.
 */
public final class ThisProcess {
  private ThisProcess() {}

  /** {@code ProcessHandle} would fix {@code java.util.secureRandomSeed}, among others. */
  public static long pid() {
    try {
      return Long.parseLong(new File("/proc/self").getCanonicalFile().getName());
    } catch (IOException | NumberFormatException noProcfs) {
      return ProcessHandle.current().pid();
    }
  }

  /** From JDK 21, {@code System.getenv} would fix {@code jdk.lang.Process.launchMechanism}. */
  public static Map<String, String> environment() {
    // A program that embeds the JVM may have set variables since it began, which procfs lacks.
    if (Runtime.version().feature() < 21 || System.getProperty("sun.java.launcher") == null) {
      return System.getenv();
    }
    try (InputStream in = new FileInputStream("/proc/self/environ")) {
      String text = new String(in.readAllBytes(), System.getProperty("sun.jnu.encoding", "UTF-8"));
      Map<String, String> variables = new HashMap<>();
      for (String variable : text.split("\0", -1)) {
        int equals = variable.indexOf('=');
        if (equals > 0) {
          variables.putIfAbsent(variable.substring(0, equals), variable.substring(equals + 1));
        }
      }
      return variables;
    } catch (IOException noProcfs) {
      return System.getenv();
    }
  }
}
