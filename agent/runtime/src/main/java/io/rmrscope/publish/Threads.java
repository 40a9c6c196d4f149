package io.rmrscope.publish;

import java.time.Duration;

/** Threads that never keep the JVM alive. They join the thread group of their maker. */
final class Threads {
  private Threads() {}

  static Thread daemon(String name, Runnable body) {
    Thread thread = new Thread(null, body, "rmrscope-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /** Waits a bounded time for {@code thread} to end, and returns whether it has. */
  static boolean join(Thread thread, Duration patience) {
    try {
      thread.join(patience.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }
}
