package io.rmrscope.agent;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task at exit once the application's shutdown hooks have all ended, and so never if one of
 * them hangs or halts the JVM.
 *
 * <p>The JDK runs ten slots in order: the console's, the application's hooks, {@code deleteOnExit},
 * and seven that are free. A slot cannot be given back, so one serves every attach.
 */
final class AfterHooks implements Runnable {
  private static final String ACCESS = "jdk.internal.access";
  private static final int FIRST_FREE_SLOT = 3;
  private static final int LAST_SLOT = 9;

  private static boolean registered;
  private static volatile @Nullable Runnable task;

  private AfterHooks() {}

  /** Returns whether this JDK allows it. */
  static synchronized boolean set(Runnable last, Instrumentation instrumentation) {
    registered = registered || register(instrumentation);
    task = last;
    return registered;
  }

  static void clear() {
    task = null;
  }

  @Override
  public void run() {
    Runnable last = task;
    if (last != null) {
      last.run();
    }
  }

  private static boolean register(Instrumentation instrumentation) {
    try {
      Map<String, Set<Module>> exports = Map.of(ACCESS, Set.of(AfterHooks.class.getModule()));
      instrumentation.redefineModule(
          Object.class.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
      Object access =
          Class.forName(ACCESS + ".SharedSecrets").getMethod("getJavaLangAccess").invoke(null);
      Method add =
          Class.forName(ACCESS + ".JavaLangAccess")
              .getMethod("registerShutdownHook", int.class, boolean.class, Runnable.class);
      for (int slot = LAST_SLOT; slot >= FIRST_FREE_SLOT; slot--) {
        try {
          add.invoke(access, slot, false, new AfterHooks());
          return true;
        } catch (InvocationTargetException taken) {
          // Another agent has this slot.
        }
      }
      return false;
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      return false;
    }
  }
}
