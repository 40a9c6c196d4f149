package io.rmrscope.probe;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a virtual thread on its carrier while it is in the agent's slower code. Unmounted there, it
 * could hold a monitor that every carrier is waiting for inside a probe of its own.
 */
public final class Pinning {
  private static final @Nullable Method PIN = find("pin");
  private static final @Nullable Method UNPIN = find("unpin");

  private Pinning() {}

  public static void pin() {
    call(PIN);
  }

  public static void unpin() {
    call(UNPIN);
  }

  private static void call(@Nullable Method method) {
    if (method != null
        && Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
      try {
        method.invoke(null);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Continuation." + method.getName(), e);
      }
    }
  }

  private static @Nullable Method find(String name) {
    try {
      return Class.forName("jdk.internal.vm.Continuation", false, null).getMethod(name);
    } catch (ReflectiveOperationException noVirtualThreads) {
      return null;
    }
  }
}
