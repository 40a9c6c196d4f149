package io.rmrscope.watch;

import java.util.SplittableRandom;

/** Spaces out a repeated piece of work so that it takes about a hundredth of a CPU at most. */
final class Pacer {
  private static final int BACK_OFF = 100;
  private static final long LONGEST_PERIOD_NANOS = 10_000_000_000L;

  private final long shortestPeriodNanos;
  private final SplittableRandom random = new SplittableRandom(System.nanoTime());

  /** The least of these counts, since work that lost the CPU looks dearer than it is. */
  private final long[] recentCosts = new long[4];

  private int runs;
  private long lastAt = System.nanoTime();
  private long dueAt = lastAt;

  Pacer(long shortestPeriodNanos) {
    this.shortestPeriodNanos = shortestPeriodNanos;
  }

  long nanosUntilDue(long now) {
    return dueAt - now;
  }

  /** Returns the time since the last run began, which is what this one stands for. */
  long begin(long now) {
    long elapsed = now - lastAt;
    lastAt = now;
    return elapsed;
  }

  /** The period is jittered, so that it cannot fall in step with the load. */
  void end(long costNanos) {
    recentCosts[runs++ & (recentCosts.length - 1)] = costNanos;
    restAtLeast(0);
  }

  /** For the time until the next run alone. */
  void restAtLeast(long nanos) {
    long period = Math.max(nanos, periodNanos());
    dueAt = lastAt + period * 3 / 4 + random.nextLong(period / 2);
  }

  long periodNanos() {
    long cost = Long.MAX_VALUE;
    for (long recent : recentCosts) {
      cost = Math.min(cost, recent);
    }
    return Math.max(shortestPeriodNanos, Math.min(LONGEST_PERIOD_NANOS, BACK_OFF * cost));
  }
}
