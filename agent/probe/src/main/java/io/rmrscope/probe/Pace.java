package io.rmrscope.probe;

/**
 * How far apart in time the samples of some lanes must be to keep within their part of the budget.
 * Every sampling thread updates it without order: a lost update shifts a little time.
 */
final class Pace {
  private static final long SHORTEST_NANOS = 16_000;
  private static final long LONGEST_NANOS = 60_000_000_000L;

  /** A sample that took longer was descheduled or loaded classes, and says nothing of the rest. */
  private static final long MAX_SAMPLE_NANOS = 25_000;

  /** Each doubling of the interval is given this many ticks' time to show its effect. */
  private static final int TICKS_PER_DOUBLING = 2;

  private final long nanosPerTick;
  private final long maxCredit;
  private final long floor;

  /** 0 while every acquire can be a sample. */
  private volatile long interval;

  private long credit;

  /** In this tick, and while short since the last doubling. */
  private long spent;

  private long overspent;

  /**
   * @param burstTicks how many ticks' unused time can be saved up for a burst
   * @param floor the shortest interval, which keeps the start of a flood from using all of that
   */
  Pace(long nanosPerTick, int burstTicks, long floor) {
    this.floor = floor;
    interval = floor;
    this.nanosPerTick = nanosPerTick;
    maxCredit = burstTicks * nanosPerTick;
    credit = maxCredit;
  }

  long interval() {
    return interval;
  }

  /**
   * Whether all that is left of the time saved up is the half that is kept for changes of phase.
   */
  boolean isShort() {
    return credit < maxCredit / 2;
  }

  boolean isSpent() {
    return credit <= 0;
  }

  /**
   * Takes the cost of a sample that came {@code gapNanos} after the last of its countdown, and
   * lengthens the interval at once when the samples have taken too long. It does so only when the
   * present interval has had its effect, which takes a while if the countdowns are many.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void charge(long nanos, long gapNanos) {
    long cost = Math.min(nanos, MAX_SAMPLE_NANOS);
    spent += cost;
    credit = Math.max(0, credit - cost);
    overspent += isShort() ? cost : 0;
    if (overspent > TICKS_PER_DOUBLING * nanosPerTick && gapNanos >= interval / 2) {
      overspent = 0;
      interval = Math.min(LONGEST_NANOS, Math.max(SHORTEST_NANOS, 2 * interval));
    }
  }

  /** Shortens the interval while the samples take well under their time. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void tick() {
    if (spent < nanosPerTick / 2 && interval > floor) {
      interval = Math.max(floor, interval < SHORTEST_NANOS ? 0 : interval - interval / 8);
    }
    spent = 0;
    credit = Math.min(credit + nanosPerTick, maxCredit);
  }
}
