package io.rmrscope.probe;

/**
 * Keeps one long sample of a recorder from being multiplied into more time than there was, as it
 * would be if it had lost the CPU in a flood. Updates are racy: a lost one shifts the limit a
 * little.
 */
final class TimeCheck {
  /** Shorter passages are mostly the probes' own time, and need no check. */
  static final long LONG_NANOS = 20_000;

  /** Unusual passages may add up to this many halves of the time that their countdowns lasted. */
  private static final int HALVES_OF_TIME = 3;

  private static final long MOST_UNCLAIMED_NANOS = 2_000_000_000L;

  /**
   * A length is usual if so many of the last 32 samples were long, and it is not far above them.
   */
  private static final int USUAL_SAMPLES = 6;

  private static final int USUAL_FACTOR = 8;

  private long unclaimedNanos;

  /** A bit for each of the latest samples, set if it was long, and the mean length of those. */
  private int longSamples;

  private long meanLongNanos;

  /** A sample came {@code gapNanos} after the last of its countdown, and took {@code busyNanos}. */
  void sampled(long gapNanos, long busyNanos) {
    boolean isLong = busyNanos >= LONG_NANOS;
    long gained = gapNanos * HALVES_OF_TIME / 2 - (isLong ? busyNanos : 0);
    unclaimedNanos = Math.max(0, Math.min(MOST_UNCLAIMED_NANOS, unclaimedNanos + gained));
    longSamples = longSamples << 1 | (isLong ? 1 : 0);
    meanLongNanos += isLong ? (busyNanos - meanLongNanos) / 32 : 0;
  }

  /**
   * How many of {@code followers} can have taken {@code busyNanos} each. Usual lengths pass as they
   * are, since the threads that share a countdown can together have any amount of time.
   */
  int allows(int followers, long busyNanos) {
    boolean usual =
        Integer.bitCount(longSamples) >= USUAL_SAMPLES && busyNanos <= USUAL_FACTOR * meanLongNanos;
    if (busyNanos < LONG_NANOS || usual) {
      return followers;
    }
    int fit = (int) Math.max(0, Math.min(followers, unclaimedNanos / busyNanos));
    unclaimedNanos -= fit * busyNanos;
    return fit;
  }
}
