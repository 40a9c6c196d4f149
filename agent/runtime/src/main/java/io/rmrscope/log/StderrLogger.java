package io.rmrscope.log;

import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/** Writes each message to standard error in one piece. No text in a message can start a line. */
final class StderrLogger extends LegacyAbstractLogger {
  private static final long serialVersionUID = 1;

  private final String prefix;
  private final Level threshold;

  StderrLogger(String name, String prefix, Level threshold) {
    this.name = name;
    this.prefix = prefix;
    this.threshold = threshold;
  }

  @Override
  protected void handleNormalizedLoggingCall(
      Level level,
      @Nullable Marker marker,
      String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable thrown) {
    String message = prefix + MessageFormatter.basicArrayFormat(pattern, arguments);
    StringWriter text = new StringWriter();
    PrintWriter lines = new PrintWriter(text);
    lines.println("[rmrscope] " + level + " " + Printable.of(message));
    if (thrown != null) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      for (String line : trace.toString().lines().toList()) {
        lines.println("[rmrscope]   " + Printable.of(line.replace("\t", "  ")));
      }
    }
    Log.print(text.toString());
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  public boolean isTraceEnabled() {
    return shows(Level.TRACE);
  }

  @Override
  public boolean isDebugEnabled() {
    return shows(Level.DEBUG);
  }

  @Override
  public boolean isInfoEnabled() {
    return shows(Level.INFO);
  }

  @Override
  public boolean isWarnEnabled() {
    return shows(Level.WARN);
  }

  @Override
  public boolean isErrorEnabled() {
    return shows(Level.ERROR);
  }

  private boolean shows(Level level) {
    return level.toInt() >= threshold.toInt();
  }
}
