package io.rmrscope.naming;

import io.rmrscope.config.ClassPatterns;
import io.rmrscope.weave.Woven;
import java.lang.StackWalker.Option;
import java.util.Iterator;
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
  static final String PROBE = JDK_LOCKS + "Rmrscope";
  static final int NESTING_DEPTH = 12;

  private final Woven woven;
  final Wrappers wrappers;

  public Callers(Woven woven, ClassPatterns wrappers) {
    this.wrappers = new Wrappers(wrappers);
    this.woven = woven;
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

  boolean isPool(Class<?> type) {
    return woven.poolClassOf(type) != null;
  }

  /**
   * Whether the frame is that of an acquire or a release. A pool's counts only {@code ofPool},
   * since it is no acquire of the locks inside it.
   */
  boolean isBoundary(CallFrame frame, boolean ofPool) {
    Class<?> type = frame.type();
    Set<String> boundaries = type == null ? Set.of() : woven.boundariesOf(type);
    if (type == null || boundaries.isEmpty() || (!ofPool && isPool(type))) {
      return false;
    }
    String descriptor = frame.descriptor();
    return descriptor != null
        ? boundaries.contains(frame.method() + descriptor)
        : boundaries.stream().anyMatch(method -> method.startsWith(frame.method() + '('));
  }

  /** Whether the frame is in the JDK's locks or in the library, which name no lock. */
  static boolean isMachinery(CallFrame frame) {
    return isMachinery(frame.className());
  }

  static boolean isMachinery(String className) {
    return className.startsWith(JDK_LOCKS) || className.startsWith("io.rmrscope.locks.");
  }
}
