package io.rmrscope.probe;

/**
 * Keeps a virtual thread on its carrier while it is in the agent's slower code. Unmounted there, it
 * could hold a monitor that every carrier is waiting for inside a probe of its own.
 */
public final class Pinning {
  private Pinning() {}

  public static void pin() {
    if (LiveThreads.isVirtual(Thread.currentThread())) {
      pinContinuation();
    }
  }

  public static void unpin() {
    if (LiveThreads.isVirtual(Thread.currentThread())) {
      unpinContinuation();
    }
  }

  /**
   * The agent puts the call of {@code Continuation.pin} here as it defines the class. JDK 17 cannot
   * compile that call, and a reflective one takes a monitor for which a crowd of threads can queue.
   */
  private static void pinContinuation() {}

  /** Likewise. */
  private static void unpinContinuation() {}
}
