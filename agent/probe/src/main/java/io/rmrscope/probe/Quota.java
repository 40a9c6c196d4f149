package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/** One account's share of sampling. Updates are racy: a lost one shifts a little time. */
final class Quota {
  /** How many of the account's locks can be told from the crowd at a time. */
  private static final int SEATS = 64;

  /** The passages of an account may add up to this many halves of the time that its threads had. */
  private static final int HALVES_OF_TIME = 3;

  /** How many passages its first tracing time was meant for. */
  final int firstWindow;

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

  /** The time of its threads that no long passage has been said to fill. */
  private long unclaimedNanos;

  final @Nullable LockState[] seats = new LockState[SEATS];
  private int nextSeat;

  Quota(long nanos, int firstWindow) {
    this.firstWindow = firstWindow;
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

  /** A sample came {@code gapNanos} after the last of its countdown, and took {@code busyNanos}. */
  void passed(long gapNanos, long busyNanos) {
    long claimed = busyNanos < Sample.LONG_NANOS ? 0 : busyNanos;
    unclaimedNanos += gapNanos * HALVES_OF_TIME / 2 - claimed;
  }

  /**
   * How many of {@code followers} can have taken {@code busyNanos} each. A sample that lost the CPU
   * in a flood would otherwise be multiplied into more time than there was.
   */
  int haveTimeFor(int followers, long busyNanos) {
    if (busyNanos < Sample.LONG_NANOS) {
      return followers;
    }
    int fit = (int) Math.max(0, Math.min(followers, unclaimedNanos / busyNanos));
    unclaimedNanos -= fit * busyNanos;
    return fit;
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
