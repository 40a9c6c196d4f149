package io.rmrscope.explore;

/** What woven code calls. Outside a run, as while a lock is being made, a step does nothing. */
public final class Hooks {
  /** A round by which every wait policy has stopped spinning. */
  private static final int LATE_ROUND = 1 << 20;

  /**
   * The head of a fissile lock limits its sleep to this or more, for fear of a reordering. There is
   * none here, so it must do without the limit.
   */
  private static final long SAFETY_NET_NANOS = 10_000_000;

  static Run run;

  private Hooks() {}

  /** Comes before a shared access. */
  public static void step() {
    if (run != null && !Coroutine.justResumed() && run.switchesAtStep()) {
      Coroutine.suspend();
    }
  }

  /** Comes before an access to the table of sleepers, which is empty unless processes park. */
  public static void parkingStep() {
    if (run != null && run.parks()) {
      step();
    }
  }

  /** Skips the spinning that comes before parking, or few runs would ever park. */
  public static int lateRound(int round) {
    return round + LATE_ROUND;
  }

  public static void onSpinWait() {
    if (!Coroutine.justResumed() && run.switchesAtPause()) {
      Coroutine.suspend();
    }
  }

  @SuppressWarnings("NamedLikeContextualKeyword") // It stands in for Thread.yield.
  public static void yield() {
    onSpinWait();
  }

  /** Never returns without a permit, so a lost wake-up is a deadlock. */
  public static void park(Object blocker) {
    if (!Coroutine.justResumed() && run.blocks()) {
      Coroutine.suspend();
    }
  }

  public static void parkNanos(Object blocker, long nanos) {
    if (nanos >= SAFETY_NET_NANOS && blocker.getClass().getSimpleName().equals("FissileLock")) {
      park(blocker);
      return;
    }
    run.clock += nanos;
    onSpinWait();
  }

  public static void unpark(Thread thread) {
    if (thread != null) {
      run.unpark(thread);
    }
  }

  public static Thread currentThread() {
    return run == null ? Thread.currentThread() : run.thread();
  }

  public static long nanoTime() {
    return run == null ? 0 : run.clock;
  }

  /** Stands in for a random backoff, with the shortest. */
  public static int nextInt(Object random, int bound) {
    return 0;
  }
}
