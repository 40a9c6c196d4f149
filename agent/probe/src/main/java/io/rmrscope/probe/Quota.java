package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/** One account's share of sampling. Updates are racy: a lost one shifts a little time. */
final class Quota {
  /** How many of the account's locks can be told from the crowd at a time. */
  private static final int SEATS = 64;

  /** Tracing time left, in nanoseconds. */
  volatile long nanos;

  /** The account's own lane, once it has been too busy to trace in full. */
  volatile int lane = Sampler.QUIET;

  /**
   * Whether its locks are reentrant and cannot be asked for their hold count. Every acquire must
   * then be followed, or a reentry would pass for a passage.
   */
  volatile boolean followsAll;

  /** What its traced passages have cost, as a moving average, and how many were timed. */
  long passageNanos;

  long observed;

  final @Nullable LockState[] seats = new LockState[SEATS];
  private int nextSeat;

  Quota(long nanos) {
    this.nanos = nanos;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  void add(long more) {
    nanos += more;
  }

  void observe(long cost) {
    passageNanos += (cost - passageNanos) / 32;
    observed++;
  }

  /** Seats {@code lock}, and returns the lock that had to leave. */
  @Nullable LockState seat(LockState lock) {
    while (true) {
      int seat = nextSeat++ & (SEATS - 1);
      LockState old = Memory.get(seats, seat);
      if (Memory.swap(seats, seat, old, lock)) {
        return old;
      }
    }
  }
}
