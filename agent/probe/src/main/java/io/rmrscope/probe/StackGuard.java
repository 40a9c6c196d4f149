package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;

/**
 * Makes a thread that is nearly out of stack overflow before it takes a lock, rather than in a
 * probe halfway through the lock's code, where the error would leave the lock held or broken.
 */
final class StackGuard {
  private StackGuard() {}

  /**
   * Throws {@code StackOverflowError} unless the probes of a whole passage fit.
   *
   * <p>The agent gives this method several kilobytes of unused locals when it defines the class.
   * HotSpot checks at entry that the interpreter's frame would fit, even in compiled code, as long
   * as the method makes a call. So the check costs a few stores.
   */
  @DontInline
  static void require() {
    call();
  }

  @DontInline
  private static void call() {}
}
