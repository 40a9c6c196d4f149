package io.rmrscope.probe;

/** What the samples of one row have cost a {@link Pace} since its last tick. */
final class Spending {
  long nanos;

  /** The part of it while time was short, since the row last lengthened its interval. */
  long overspent;

  /** What the row has lengthened its own interval to, or 0. */
  long interval;

  /** Whether a sample came about as long after the last as the interval asks. */
  boolean intervalHadEffect;

  void clear() {
    nanos = 0;
    overspent = 0;
    interval = 0;
    intervalHadEffect = false;
  }
}
