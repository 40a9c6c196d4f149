package io.rmrscope.naming;

import java.util.Arrays;
import java.util.List;

/** The stack of a waiting thread as a report shows it. */
public final class WaiterStack {
  private static final int DEPTH = 32;

  private WaiterStack() {}

  /** From the lock method that the application called, outwards. Frames are shared strings. */
  public static List<String> of(StackTraceElement[] trace) {
    List<StackTraceElement> frames = Arrays.asList(trace);
    int first = 0;
    for (int at = 0; at < trace.length && isBelowApplication(trace[at].getClassName()); at++) {
      first = Callers.isMachinery(trace[at].getClassName()) ? at : first;
    }
    return frames.subList(first, trace.length).stream()
        .filter(frame -> !frame.getClassName().startsWith(Callers.PROBE))
        .limit(DEPTH)
        .map(frame -> describe(frame).intern())
        .toList();
  }

  private static boolean isBelowApplication(String name) {
    return Callers.isMachinery(name)
        || name.startsWith("jdk.internal.")
        || name.startsWith("java.lang.")
        || name.equals("java.util.concurrent.ForkJoinPool");
  }

  private static String describe(StackTraceElement frame) {
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() < 0 ? "" : ":" + frame.getLineNumber();
    return frame.getClassName() + '.' + frame.getMethodName() + '(' + file + line + ')';
  }
}
