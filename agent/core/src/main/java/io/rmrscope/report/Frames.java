package io.rmrscope.report;

/**
 * Stack frames as text: {@code com.acme.Cache.reload:71}, with no line where that is unknown. A
 * stall's stack may have {@code com.acme.Cache.reload(Cache.java:71)} instead.
 */
public final class Frames {
  /** Stands where frames were left out of a stack. */
  public static final String OMITTED = "...";

  private Frames() {}

  public static String of(String className, String method, int line) {
    return className + '.' + method + (line < 0 ? "" : ":" + line);
  }

  /** The class and the method. */
  public static String withoutLine(String frame) {
    int source = frame.endsWith(")") ? frame.lastIndexOf('(') : -1;
    return source > 0
        ? frame.substring(0, source)
        : lineOf(frame) < 0 ? frame : frame.substring(0, frame.lastIndexOf(':'));
  }

  /** Empty for {@link #OMITTED}. */
  public static String classOf(String frame) {
    String method = withoutLine(frame);
    return frame.equals(OMITTED) ? "" : method.substring(0, Math.max(0, method.lastIndexOf('.')));
  }

  public static String methodOf(String frame) {
    String method = withoutLine(frame);
    return frame.equals(OMITTED) ? frame : method.substring(method.lastIndexOf('.') + 1);
  }

  /** Negative if unknown. */
  public static int lineOf(String frame) {
    int colon = frame.lastIndexOf(':');
    int end = frame.length() - (frame.endsWith(")") ? 1 : 0);
    try {
      return colon < 0 ? -1 : Integer.parseInt(frame, colon + 1, end, 10);
    } catch (NumberFormatException notALine) {
      return -1;
    }
  }
}
