package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * How far apart in time the samples of some lanes must be to keep within their part of the budget.
 *
 * <p>A sampling thread writes only its row's {@link Spending}, which the upkeep thread adds up. A
 * row that overspends by itself slows down at once, since a flood can keep that thread off the CPU.
 * Updates are racy: a lost one shifts a little time.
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
  private final @Nullable Spending[] rows = new Spending[SamplingTables.ROW_COUNT];

  /** 0 while every acquire can be a sample. This and the next two are the upkeep thread's. */
  private volatile long interval;

  private volatile long credit;

  /** While short, since the last doubling. */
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

  /** For the calling thread, as is the next. */
  long interval() {
    Spending own = rows[SamplingTables.rowNumber()];
    return own == null ? interval : Math.max(interval, own.interval);
  }

  /**
   * Whether all that is left of the time saved up is the half that is kept for changes of phase.
   */
  boolean isShort() {
    Spending own = rows[SamplingTables.rowNumber()];
    return credit - (own == null ? 0 : own.nanos) < maxCredit / 2;
  }

  /**
   * Takes the cost of a sample that came {@code gapNanos} after the last of its countdown. The
   * interval is only lengthened once it has had its effect, which takes a while if the countdowns
   * are many.
   */
  void charge(long nanos, long gapNanos) {
    Spending own = rows[SamplingTables.rowNumber()];
    if (own == null) {
      rows[SamplingTables.rowNumber()] = own = new Spending();
    }
    long cost = Math.min(nanos, MAX_SAMPLE_NANOS);
    boolean hadEffect = gapNanos >= interval() / 2;
    own.nanos += cost;
    own.intervalHadEffect |= hadEffect;
    own.overspent += isShort() ? cost : 0;
    if (own.overspent > TICKS_PER_DOUBLING * nanosPerTick && hadEffect) {
      own.overspent = 0;
      own.interval = doubled(interval());
    }
  }

  /**
   * Lengthens the interval if the rows together overspend, and shortens it if they are well under.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes them.
  void tick() {
    long spent = 0;
    long longest = interval;
    boolean hadEffect = false;
    for (Spending row : rows) {
      if (row != null && row.nanos != 0) {
        spent += row.nanos;
        longest = Math.max(longest, row.interval);
        hadEffect |= row.intervalHadEffect;
        row.clear();
      }
    }
    credit = Math.max(0, credit - spent);
    overspent += credit < maxCredit / 2 ? spent : 0;
    long together = interval;
    if (hadEffect && overspent > TICKS_PER_DOUBLING * nanosPerTick) {
      together = doubled(together);
      for (long over = spent / 4; over > TICKS_PER_DOUBLING * nanosPerTick; over /= 2) {
        together = doubled(together);
      }
    }
    if (Math.max(longest, together) > interval) {
      interval = Math.max(longest, together);
      overspent = 0;
    } else if (spent < nanosPerTick / 2 && interval > floor) {
      interval = Math.max(floor, interval < SHORTEST_NANOS ? 0 : interval - interval / 8);
    }
    credit = Math.min(credit + nanosPerTick, maxCredit);
  }

  private static long doubled(long interval) {
    return Math.min(LONGEST_NANOS, Math.max(SHORTEST_NANOS, 2 * interval));
  }
}
