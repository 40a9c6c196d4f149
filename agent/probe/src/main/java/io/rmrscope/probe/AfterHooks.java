package io.rmrscope.probe;

import jdk.internal.access.SharedSecrets;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task at exit once the application's shutdown hooks have all ended, and so never if one of
 * them hangs or halts the JVM.
 *
 * <p>The JDK runs ten slots in order: the console's, the application's hooks, {@code deleteOnExit},
 * and seven that are free. A slot cannot be given back, so one serves every attach.
 */
public final class AfterHooks implements Runnable {
  private static final int FIRST_FREE_SLOT = 3;
  private static final int LAST_SLOT = 9;

  private static boolean registered;
  private static volatile @Nullable Runnable task;

  private AfterHooks() {}

  /** Returns whether this JDK allows it. */
  public static synchronized boolean set(Runnable last) {
    registered = registered || register();
    task = last;
    return registered;
  }

  public static void clear() {
    task = null;
  }

  @Override
  public void run() {
    Runnable last = task;
    if (last != null) {
      last.run();
    }
  }

  private static boolean register() {
    for (int slot = LAST_SLOT; slot >= FIRST_FREE_SLOT; slot--) {
      try {
        SharedSecrets.getJavaLangAccess().registerShutdownHook(slot, false, new AfterHooks());
        return true;
      } catch (InternalError | LinkageError | RuntimeException refused) {
        // Another agent has this slot, or this JDK has no such slots.
      }
    }
    return false;
  }
}
