package io.rmrscope.log;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.UnsupportedEncodingException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/** The way to the agent's logger. It skips {@code LoggerFactory}, whose service lookup is slow. */
public final class Log {
  private static final Logger AGENT = new StderrLogger("rmrscope", "", Level.INFO);

  private static volatile @Nullable PrintStream own;

  private Log() {}

  /**
   * From now on writes to the process's standard error directly. {@code System.err} has a lock that
   * the application's threads take too, and may have been led into the application's own code.
   */
  public static void avoidSystemErr() {
    FileOutputStream descriptor = new FileOutputStream(FileDescriptor.err);
    String encoding =
        System.getProperty("stderr.encoding", System.getProperty("sun.stderr.encoding"));
    try {
      own =
          encoding == null
              ? new PrintStream(descriptor)
              : new PrintStream(descriptor, false, encoding);
    } catch (UnsupportedEncodingException e) {
      own = new PrintStream(descriptor);
    }
  }

  static void print(String text) {
    PrintStream stream = own;
    (stream == null ? System.err : stream).print(text);
  }

  /** Writes lines like {@code [rmrscope] WARN text} to standard error, from INFO up. */
  public static Logger get() {
    return AGENT;
  }
}
