package io.rmrscope.naming;

import io.rmrscope.weave.Woven;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Reads the stack below a probe. */
public final class Callers {
  static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 16);

  private static final String JDK_LOCKS = "java.util.concurrent.locks.";
  private static final String PROBE = JDK_LOCKS + "Rmrscope";
  private static final int NESTING_DEPTH = 12;
  private static final int STACK_DEPTH = 32;

  private final Woven woven;

  public Callers(Woven woven) {
    this.woven = woven;
  }

  /** Whether the acquire that called the probe was itself called by an acquire or release. */
  public boolean isNested() {
    return WALKER.walk(
        stream -> {
          Iterator<StackFrame> frames = stream.iterator();
          belowProbe(frames);
          for (int depth = 0; depth < NESTING_DEPTH && frames.hasNext(); depth++) {
            if (isBoundary(frames.next())) {
              return true;
            }
          }
          return false;
        });
  }

  /** The application's stack, from the lock method that called the probe outwards. */
  public static List<String> stack() {
    return WALKER.walk(
        stream -> {
          Iterator<StackFrame> frames = stream.iterator();
          List<String> lines = new ArrayList<>(List.of(describe(belowProbe(frames))));
          while (lines.size() < STACK_DEPTH && frames.hasNext()) {
            lines.add(describe(frames.next()));
          }
          return lines;
        });
  }

  /** Skips the agent's frames and the probe's, and returns the woven method's. */
  static StackFrame belowProbe(Iterator<StackFrame> frames) {
    StackFrame frame = frames.next();
    while (!frame.getClassName().startsWith(PROBE)) {
      frame = frames.next();
    }
    while (frame.getClassName().startsWith(PROBE)) {
      frame = frames.next();
    }
    return frame;
  }

  boolean isBoundary(StackFrame frame) {
    Set<String> boundaries = woven.boundariesOf(frame.getDeclaringClass());
    return !boundaries.isEmpty()
        && boundaries.contains(frame.getMethodName() + frame.getDescriptor());
  }

  /** Whether the class is part of the JDK's locks or of the library, which name no lock. */
  static boolean isMachinery(Class<?> type) {
    return type.getName().startsWith(JDK_LOCKS) || type.getName().startsWith("io.rmrscope.locks.");
  }

  public static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return type.getModule().isNamed()
        && (loader == null
            || loader == ClassLoader.getPlatformClassLoader()
            || type.getName().startsWith("jdk."));
  }

  private static String describe(StackFrame frame) {
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() < 0 ? "" : ":" + frame.getLineNumber();
    return frame.getClassName() + '.' + frame.getMethodName() + '(' + file + line + ')';
  }
}
