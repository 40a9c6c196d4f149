package io.rmrscope.accuracy.app;

import static io.rmrscope.accuracy.app.Plan.logUniform;

import java.util.Random;

/**
 * A stretch of a workload in which the threads behave alike.
 *
 * @param endNanos from the start of the workload
 * @param activeShare of the threads; the others rest
 * @param sleeps whether holds and pauses are spent asleep, and not on the CPU
 * @param favourite where the locks' order of popularity starts
 * @param timeoutNanos of every other acquire, or 0 if none is timed
 * @param interrupts whether threads are interrupted, and acquire interruptibly
 */
public record Phase(
    Kind kind,
    long endNanos,
    double activeShare,
    long holdNanos,
    long pauseNanos,
    boolean sleeps,
    int favourite,
    long timeoutNanos,
    boolean interrupts) {

  private static final long BURST_NANOS = 5_000_000;
  private static final long BURST_PERIOD_NANOS = 60_000_000;

  /** A queue of all threads is served within about this time, so that the workload ends. */
  private static final long DRAIN_NANOS = 400_000_000;

  public enum Kind {
    /** Empty holds, back to back. */
    FLOOD,
    FAST,
    BURSTS,
    SLOW,
    IDLE
  }

  static Phase of(Random random, Kind kind, long endNanos, int threads) {
    long hold =
        switch (kind) {
          case FLOOD, IDLE -> 0;
          case FAST -> logUniform(random, 2_000, 5_000);
          case BURSTS -> logUniform(random, 15_000, 30_000);
          case SLOW -> Math.min(logUniform(random, 150_000, 3_000_000), DRAIN_NANOS / threads);
        };
    return new Phase(
        kind,
        endNanos,
        random.nextInt(3) == 0 ? random.nextDouble() : 1,
        hold,
        hold * logUniform(random, 1, 40) / 4,
        random.nextBoolean() && kind == Kind.SLOW,
        random.nextInt(3),
        random.nextInt(3) == 0 ? logUniform(random, 20_000, 50_000_000) : 0,
        random.nextInt(4) == 0);
  }

  /** Until when a thread rests, as a time since the start. It works if that is not after now. */
  long restsUntil(long now, int thread, int threads) {
    if (kind == Kind.IDLE || thread > activeShare * threads) {
      return endNanos;
    }
    long intoPeriod = now % BURST_PERIOD_NANOS;
    if (kind == Kind.BURSTS && intoPeriod >= BURST_NANOS) {
      return Math.min(endNanos, now - intoPeriod + BURST_PERIOD_NANOS);
    }
    return now;
  }
}
