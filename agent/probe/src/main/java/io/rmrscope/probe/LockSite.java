package io.rmrscope.probe;

import java.util.concurrent.Semaphore;

/** A place in the application that makes or uses locks. */
public abstract class LockSite {
  private static final int FAVOURED = 4;

  /** The values of {@link #semaphores}. */
  public static final int UNKNOWN = 0;

  public static final int SIGNALS = 1;
  public static final int LIMITS = 2;

  /**
   * What the semaphores from here are for. A thread that waits for a signal is idle, so only those
   * that are known to limit something are reported. Any thread may set this.
   */
  public volatile int semaphores;

  private int favoured;

  /** A semaphore that is made with no permits signals, unless its class has some other plan. */
  final void made(Object lock) {
    if (lock instanceof Semaphore semaphore && semaphores != LIMITS) {
      if (Synchronizers.permitsOf(semaphore) > 0) {
        semaphores = LIMITS;
      } else if (lock.getClass() == Semaphore.class) {
        semaphores = SIGNALS;
      }
    }
  }

  /** Whether a new lock is among the first few from here, which no flood of others may hide. */
  final boolean favoursNext() {
    return favoured < FAVOURED && ++favoured > 0;
  }

  /** The recorder for one kind of access to {@code lock}, which is fully constructed by now. */
  public abstract LockRecorder recorder(Object lock, boolean shared);
}
