package io.rmrscope.swap;

import io.rmrscope.naming.Callers;
import io.rmrscope.naming.Names;
import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The class that is constructing a lock.
 *
 * @param client where the maker is one of the JDK's concurrent utilities, the class that called it
 */
record Maker(String name, boolean isJdk, @Nullable String client) {
  /** A constructor reference leaves only a hidden frame of the class that wrote it. */
  private static final StackWalker WALKER =
      StackWalker.getInstance(Set.of(Option.RETAIN_CLASS_REFERENCE, Option.SHOW_HIDDEN_FRAMES));

  /** Reads the stack below the constructor of {@code lock}. Null for the agent's own locks. */
  static @Nullable Maker of(ReentrantLock lock) {
    return WALKER.walk(frames -> read(frames.iterator(), lock));
  }

  private static @Nullable Maker read(Iterator<StackFrame> frames, ReentrantLock lock) {
    boolean belowLock = false;
    String utility = null;
    while (frames.hasNext()) {
      StackFrame frame = frames.next();
      Class<?> type = frame.getDeclaringClass();
      belowLock |= type == ReentrantLock.class;
      if (!belowLock
          || isPlumbing(type)
          || (type.isInstance(lock) && frame.getMethodName().equals("<init>"))) {
        continue;
      }
      if (type.getClassLoader() == Maker.class.getClassLoader()) {
        return null;
      }
      String name = Names.stable(type.getName());
      if (!Callers.isJdk(type)) {
        return utility == null ? new Maker(name, false, null) : new Maker(utility, true, name);
      }
      utility = utility == null ? name : utility;
      if (!name.startsWith("java.util.concurrent.")) {
        break;
      }
    }
    return utility == null ? null : new Maker(utility, true, null);
  }

  private static boolean isPlumbing(Class<?> type) {
    String name = type.getName();
    return type == Class.class
        || name.startsWith("java.lang.invoke.")
        || name.startsWith("java.lang.reflect.")
        || name.startsWith("jdk.internal.reflect.");
  }
}
