package io.rmrscope.threads;

import io.rmrscope.log.Log;
import java.time.Duration;

/** Makes the agent's threads, and knows them again. The threads that they start count too. */
public final class AgentThreads {
  private static final ThreadGroup GROUP =
      new ThreadGroup(root(), "rmrscope") {
        /** Keeps our failures from the application's handler, which may well exit the JVM. */
        @Override
        public void uncaughtException(Thread thread, Throwable thrown) {
          if (!Heap.ranOut(thrown)) {
            Log.get().error("the thread {} failed", thread.getName(), thrown);
          }
        }
      };

  private AgentThreads() {}

  /** A daemon that inherits nothing from the application's thread that makes it. */
  public static Thread create(String name, Runnable work) {
    Thread thread = new Thread(GROUP, work, "rmrscope-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(AgentThreads.class.getClassLoader());
    return thread;
  }

  public static boolean contains(Thread thread) {
    return GROUP.parentOf(thread.getThreadGroup());
  }

  /** Waits a bounded time for a thread to end, and returns whether it has. Keeps any interrupt. */
  public static boolean join(Thread thread, Duration patience) {
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(patience.toMillis());
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }

  private static ThreadGroup root() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }
}
