package io.rmrscope.naming;

import io.rmrscope.report.Frames;
import io.rmrscope.report.Stacks;
import java.util.ArrayList;
import java.util.List;

/** Turns a thread's stack into the frames that a report shows. Frames are shared strings. */
public final class StackText {
  /** A deeper stack is shortened, and keeps the application's own frames. */
  private static final int DEPTH = 96;

  private static final int STALL_DEPTH = 32;

  private StackText() {}

  /** From whatever the thread is doing. */
  public static List<String> ofHolder(StackTraceElement[] trace) {
    return of(trace, belowAgent(trace), DEPTH, false);
  }

  /** From the method that the application called to take the lock. */
  public static List<String> ofWaiter(StackTraceElement[] trace) {
    return of(trace, acquireIn(trace), DEPTH, false);
  }

  /** The same, with each frame as Java prints it. */
  public static List<String> ofStall(StackTraceElement[] trace) {
    return of(trace, acquireIn(trace), STALL_DEPTH, true);
  }

  private static List<String> of(StackTraceElement[] trace, int first, int depth, boolean files) {
    List<String> frames = new ArrayList<>();
    for (int at = first; at < trace.length; at++) {
      StackTraceElement frame = trace[at];
      String className = frame.getClassName();
      boolean hidden = className.indexOf('/') >= 0 || className.startsWith("java.lang.invoke.");
      if (!hidden && !className.startsWith(Callers.PROBE)) {
        frames.add(
            files
                ? withFile(frame)
                : Frames.of(className, frame.getMethodName(), frame.getLineNumber()));
      }
    }
    return Stacks.shorten(frames, depth).stream().map(String::intern).toList();
  }

  /**
   * A probe calls into the agent, and from there into the JDK. A traced copy is the lock's code.
   */
  private static int belowAgent(StackTraceElement[] trace) {
    int first = 0;
    for (int at = 0; at < trace.length; at++) {
      String className = trace[at].getClassName();
      boolean probe =
          className.startsWith(Callers.PROBE) && !className.equals(Callers.PROBE + "Traced");
      first = probe ? at + 1 : first;
    }
    return first;
  }

  private static int acquireIn(StackTraceElement[] trace) {
    int first = belowAgent(trace);
    for (int at = first; at < trace.length && isBelowApplication(trace[at].getClassName()); at++) {
      first = isMachinery(trace[at].getClassName()) ? at : first;
    }
    return first;
  }

  private static boolean isMachinery(String name) {
    return Callers.isMachinery(name) || name.startsWith("java.util.concurrent.Semaphore");
  }

  private static boolean isBelowApplication(String name) {
    return isMachinery(name)
        || name.startsWith("jdk.internal.")
        || name.startsWith("java.lang.")
        || name.equals("java.util.concurrent.ForkJoinPool");
  }

  private static String withFile(StackTraceElement frame) {
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() < 0 ? "" : ":" + frame.getLineNumber();
    return frame.getClassName() + '.' + frame.getMethodName() + '(' + file + line + ')';
  }
}
