package io.rmrscope.naming;

import io.rmrscope.weave.Woven;
import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the stack below a probe. */
public final class Callers {
  private static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(Option.RETAIN_CLASS_REFERENCE), 16);
  private static final StackWalker WITH_HIDDEN =
      StackWalker.getInstance(Set.of(Option.RETAIN_CLASS_REFERENCE, Option.SHOW_HIDDEN_FRAMES));

  private static final String JDK_LOCKS = "java.util.concurrent.locks.";
  private static final String PROBE = JDK_LOCKS + "Rmrscope";
  static final int NESTING_DEPTH = 12;
  private static final int STACK_DEPTH = 32;

  private final Woven woven;

  public Callers(Woven woven) {
    this.woven = woven;
  }

  /** Whether the acquire that called the probe was itself called by an acquire or release. */
  public boolean isNested() {
    return walk(
        false,
        frames -> {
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
    return walk(
        false,
        frames -> {
          List<String> lines = new ArrayList<>(List.of(describe(belowProbe(frames).frame())));
          while (lines.size() < STACK_DEPTH && frames.hasNext()) {
            lines.add(describe(frames.next().frame()));
          }
          return lines;
        });
  }

  /** Gives {@code reader} this thread's frames, innermost first. */
  static <T extends @Nullable Object> T walk(
      boolean withHidden, Function<Iterator<CallFrame.Walked>, T> reader) {
    return (withHidden ? WITH_HIDDEN : WALKER)
        .walk(stream -> reader.apply(stream.map(CallFrame.Walked::new).iterator()));
  }

  /** Skips the agent's frames and the probe's, and returns the woven method's. */
  static CallFrame.Walked belowProbe(Iterator<CallFrame.Walked> frames) {
    CallFrame.Walked frame = frames.next();
    while (!frame.className().startsWith(PROBE)) {
      frame = frames.next();
    }
    while (frame.className().startsWith(PROBE)) {
      frame = frames.next();
    }
    return frame;
  }

  /** Whether the frame is that of an acquire or a release. */
  boolean isBoundary(CallFrame frame) {
    Class<?> type = frame.type();
    Set<String> boundaries = type == null ? Set.of() : woven.boundariesOf(type);
    if (boundaries.isEmpty()) {
      return false;
    }
    String descriptor = frame.descriptor();
    return descriptor != null
        ? boundaries.contains(frame.method() + descriptor)
        : boundaries.stream().anyMatch(method -> method.startsWith(frame.method() + '('));
  }

  /** Whether the frame is in the JDK's locks or in the library, which name no lock. */
  static boolean isMachinery(CallFrame frame) {
    String name = frame.className();
    return name.startsWith(JDK_LOCKS) || name.startsWith("io.rmrscope.locks.");
  }

  private static String describe(StackFrame frame) {
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() < 0 ? "" : ":" + frame.getLineNumber();
    return frame.getClassName() + '.' + frame.getMethodName() + '(' + file + line + ')';
  }
}
