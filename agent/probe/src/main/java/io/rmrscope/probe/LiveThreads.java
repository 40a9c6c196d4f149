package io.rmrscope.probe;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Lists the JVM's threads without stopping them, and without a lock that the application could
 * hold, and takes their stacks. Only {@code java.base} can. An instance is for one agent thread.
 */
public final class LiveThreads {
  private final Method platform;
  private final @Nullable Class<?> virtualThread = find("java.lang.VirtualThread");
  private @Nullable VirtualThreads containers;

  public LiveThreads() {
    try {
      platform = Thread.class.getDeclaredMethod("getThreads");
      platform.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw new LinkageError("Thread has changed", e);
    }
  }

  public static long idOf(Thread thread) {
    return SamplingTables.idOf(thread);
  }

  public static boolean isVirtual(Thread thread) {
    return thread.getClass().getName().equals("java.lang.VirtualThread");
  }

  public List<Thread> all() {
    List<Thread> threads = virtual();
    Collections.addAll(threads, platform());
    return threads;
  }

  public Thread[] platform() {
    return (Thread[]) VirtualThreads.call(platform, null);
  }

  /** Whether a stack stops every thread, as it did before there were virtual ones. */
  public boolean stacksStopAll() {
    return virtualThread == null;
  }

  /**
   * In the order given, and in one pause where {@link #stacksStopAll}. Empty for one that ended.
   */
  public List<StackTraceElement[]> stacksOf(List<Thread> threads) {
    if (stacksStopAll()) {
      return ThreadViews.stacksInOnePause(threads);
    }
    List<StackTraceElement[]> stacks = new ArrayList<>();
    for (Thread thread : threads) {
      stacks.add(ThreadViews.stackOf(thread));
    }
    return stacks;
  }

  /** Whether one has ever been made. Listing them before would fix settings yet to be read. */
  public boolean hasVirtual() {
    return virtualThread != null && !Unsafe.getUnsafe().shouldBeInitialized(virtualThread);
  }

  public List<Thread> virtual() {
    if (!hasVirtual()) {
      return new ArrayList<>();
    } else if (containers == null) {
      containers = new VirtualThreads();
    }
    return containers.list(platform());
  }

  private static @Nullable Class<?> find(String name) {
    try {
      return Class.forName(name, false, null);
    } catch (ClassNotFoundException inAnotherJdk) {
      return null;
    }
  }
}
