package io.rmrscope.naming;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The class that is constructing a lock.
 *
 * @param client where the maker is one of the JDK's concurrent utilities, the class that called it
 */
public record Maker(String name, boolean isJdk, @Nullable String client) {
  /** Reads the stack below the constructor of {@code lock}. Null for the agent's own locks. */
  public static @Nullable Maker of(Object lock) {
    // A constructor reference leaves only a hidden frame of the class that wrote it.
    return Callers.walk(true, frames -> read(frames, lock));
  }

  private static @Nullable Maker read(Iterator<CallFrame.Walked> frames, Object lock) {
    boolean belowLock = false;
    String utility = null;
    while (frames.hasNext()) {
      CallFrame.Walked frame = frames.next();
      Class<?> type = frame.type();
      belowLock |= frame.constructs(lock);
      if (!belowLock || frame.isPlumbing() || frame.constructs(lock)) {
        continue;
      }
      if (type.getClassLoader() == Maker.class.getClassLoader()) {
        return null;
      }
      String name = Names.stable(type.getName());
      if (!frame.isJdk()) {
        return utility == null ? new Maker(name, false, null) : new Maker(utility, true, name);
      }
      utility = utility == null ? name : utility;
      if (!name.startsWith("java.util.concurrent.") || frame.method().equals("<clinit>")) {
        break;
      }
    }
    return utility == null ? null : new Maker(utility, true, null);
  }
}
