package io.rmrscope.probe;

import jdk.internal.vm.annotation.ForceInline;

/**
 * The one test at the start of a method of the JDK's locks. If it is true the method calls its
 * traced copy, and otherwise it runs its own code, which has no probe but those for waits.
 */
public final class Fork {
  private Fork() {}

  /** Counts the acquire, unless it goes to the copy, which does. */
  @ForceInline
  public static boolean acquiring(Object lock, int op) {
    return !SamplingTables.letsAcquire(lock, op);
  }

  @ForceInline
  public static boolean releasing(Object lock) {
    return SamplingTables.stopsRelease(lock, Op.RELEASE) || SamplingTables.mayBeTraced();
  }

  /** For a method that is no passage, and is traced only inside another lock's. */
  @ForceInline
  public static boolean calling() {
    return SamplingTables.mayBeTraced();
  }
}
