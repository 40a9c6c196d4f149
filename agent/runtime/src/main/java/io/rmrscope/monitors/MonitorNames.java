package io.rmrscope.monitors;

import io.rmrscope.report.LockReport;
import io.rmrscope.text.JdkClasses;
import java.util.List;
import java.util.regex.Pattern;

/** Names a monitor by the application class that waits for it and by the class of its object. */
final class MonitorNames {
  static final String TYPE = "synchronized";
  private static final String UNKNOWN = "(unknown)";

  /** What changes from run to run in the name of a lambda, a hidden class or a proxy. */
  private static final Pattern UNSTABLE =
      Pattern.compile(
          "\\$\\$Lambda.*|[+/.]0x\\p{XDigit}+.*|(?<=\\$Proxy)\\d+|(?<=jdk\\.proxy)\\d+");

  private MonitorNames() {}

  /** {@code callers} are the classes on the waiter's stack, innermost first. */
  static String name(List<String> callers) {
    return callers.stream()
        .filter(caller -> !JdkClasses.mayContain(caller))
        .findFirst()
        .or(() -> callers.stream().findFirst())
        .map(MonitorNames::stable)
        .orElse(UNKNOWN);
  }

  static LockReport.Key key(String name, String monitorClass) {
    return new LockReport.Key(name, TYPE + " " + stable(monitorClass), null, "exclusive");
  }

  private static String stable(String className) {
    return UNSTABLE.matcher(className).replaceAll("");
  }
}
