package io.rmrscope.log;

import org.slf4j.Logger;
import org.slf4j.event.Level;

/** The way to the agent's logger. It skips {@code LoggerFactory}, whose service lookup is slow. */
public final class Log {
  private static final Logger AGENT = new StderrLogger("rmrscope", "", Level.INFO);

  private Log() {}

  /** Writes lines like {@code [rmrscope] WARN text} to standard error, from INFO up. */
  public static Logger get() {
    return AGENT;
  }
}
