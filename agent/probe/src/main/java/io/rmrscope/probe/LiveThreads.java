package io.rmrscope.probe;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.Stream;
import jdk.internal.misc.Unsafe;

/** Lists the JVM's threads without stopping them. Only {@code java.base} can list virtual ones. */
public final class LiveThreads {
  private LiveThreads() {}

  public static Set<Thread> all() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] platform = new Thread[2 * root.activeCount() + 16];
    Set<Thread> threads = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = root.enumerate(platform) - 1; i >= 0; i--) {
      threads.add(platform[i]);
    }
    try {
      // Asking a JVM that has made no virtual thread would fix settings that it has yet to read.
      Class<?> virtual = Class.forName("java.lang.VirtualThread", false, null);
      if (!Unsafe.getUnsafe().shouldBeInitialized(virtual)) {
        addContained(threads);
      }
    } catch (ReflectiveOperationException noVirtualThreads) {
      // The platform threads are all that can be had.
    }
    return threads;
  }

  private static void addContained(Set<Thread> threads) throws ReflectiveOperationException {
    Class<?> type = Class.forName("jdk.internal.vm.ThreadContainer", false, null);
    Method members = type.getMethod("threads");
    Method children = type.getMethod("children");
    Deque<Object> containers = new ArrayDeque<>();
    containers.add(
        Class.forName("jdk.internal.vm.ThreadContainers", true, null)
            .getMethod("root")
            .invoke(null));
    while (!containers.isEmpty()) {
      Object container = containers.remove();
      for (Object thread : ((Stream<?>) members.invoke(container)).toArray()) {
        threads.add((Thread) thread);
      }
      Collections.addAll(containers, ((Stream<?>) children.invoke(container)).toArray());
    }
  }
}
