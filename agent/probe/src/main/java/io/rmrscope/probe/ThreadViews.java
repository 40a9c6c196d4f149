package io.rmrscope.probe;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import jdk.internal.misc.Unsafe;
import jdk.internal.misc.VM;
import org.jspecify.annotations.Nullable;

/**
 * Gives another thread's state and stack. An application's subclass can override the public ways to
 * those, with code that blocks or throws, so for such a thread this goes behind them.
 */
public final class ThreadViews {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final boolean HAS_HOLDER = Runtime.version().feature() >= 19;

  /** Where the status is: in the thread, or since JDK 19 in the object in its field "holder". */
  private static final long HOLDER = HAS_HOLDER ? U.objectFieldOffset(Thread.class, "holder") : 0;

  private static final long STATUS =
      U.objectFieldOffset(
          HAS_HOLDER ? Synchronizers.nested(Thread.class, "FieldHolder") : Thread.class,
          "threadStatus");

  private ThreadViews() {}

  public static Thread.State stateOf(Thread thread) {
    if (isTheJdks(thread)) {
      return thread.getState();
    }
    Object holder = HAS_HOLDER ? U.getReference(thread, HOLDER) : thread;
    return VM.toThreadState(U.getIntVolatile(holder, STATUS));
  }

  public static boolean isBlocked(Thread thread) {
    return stateOf(thread) == Thread.State.BLOCKED;
  }

  /** Empty for a thread that has ended. Since JDK 19 it stops only that thread. */
  public static StackTraceElement[] stackOf(Thread thread) {
    if (isTheJdks(thread)) {
      return thread.getStackTrace();
    }
    try {
      Method alone = Thread.class.getDeclaredMethod("asyncGetStackTrace");
      alone.setAccessible(true);
      return orEmpty((StackTraceElement[]) alone.invoke(thread));
    } catch (ReflectiveOperationException inAnotherJdk) {
      return stacksInOnePause(List.of(thread)).get(0);
    }
  }

  /** For platform threads, in the order given. It stops every thread. */
  public static List<StackTraceElement[]> stacksInOnePause(List<Thread> threads) {
    List<StackTraceElement[]> stacks = new ArrayList<>();
    if (threads.isEmpty()) {
      return stacks;
    }
    try {
      Method dump = Thread.class.getDeclaredMethod("dumpThreads", Thread[].class);
      dump.setAccessible(true);
      Object all = threads.toArray(new Thread[0]);
      for (StackTraceElement[] stack : (StackTraceElement[][]) dump.invoke(null, all)) {
        stacks.add(orEmpty(stack));
      }
      return stacks;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot take threads' stacks", e);
    }
  }

  private static StackTraceElement[] orEmpty(StackTraceElement @Nullable [] stack) {
    return stack == null ? new StackTraceElement[0] : stack;
  }

  private static boolean isTheJdks(Thread thread) {
    return thread.getClass().getClassLoader() == null;
  }
}
