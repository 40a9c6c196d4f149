package io.rmrscope.accuracy.app;

import java.util.concurrent.locks.LockSupport;

/** Ways to let time pass. Each takes at least as long as asked. */
final class Time {
  private Time() {}

  static void spin(long nanos) {
    if (nanos > 0) {
      long end = System.nanoTime() + nanos;
      while (System.nanoTime() - end < 0) {
        // No onSpinWait: a hypervisor may take the CPU from a guest that keeps pausing.
      }
    }
  }

  /** Swallows interrupts. */
  static void sleep(long nanos) {
    long end = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
      Thread.interrupted();
    }
  }
}
