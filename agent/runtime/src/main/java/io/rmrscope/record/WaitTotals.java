package io.rmrscope.record;

import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Wait;

/** The sums of some waits. Not thread-safe. */
final class WaitTotals {
  long nanos;
  long wakingNanos;
  long signalledNanos;
  long waits;
  boolean estimated;

  /**
   * Those of {@link LockRecorder#STALL_NANOS} or more, among the waits that were seen one by one.
   */
  long stalls;

  /** Those that were still open. */
  int open;

  long longestOpenNanos;

  void add(Wait wait, long now) {
    long length = wait.nanos(now);
    nanos += length;
    wakingNanos += Math.min(length, wait.wakingNanos());
    signalledNanos += wait.isSignalled() ? length : 0;
    waits++;
    estimated |= wait.estimated;
    stalls += length >= LockRecorder.STALL_NANOS ? 1 : 0;
    if (wait.isOpen()) {
      open++;
      longestOpenNanos = Math.max(longestOpenNanos, length);
    }
  }

  /** Takes the waits that a sample of a lock with no slow path stands for. */
  void addEstimate(long nanosEach, int times) {
    nanos += nanosEach * times;
    waits += times;
    estimated = true;
  }

  void addAll(WaitTotals ended) {
    nanos += ended.nanos;
    wakingNanos += ended.wakingNanos;
    signalledNanos += ended.signalledNanos;
    waits += ended.waits;
    estimated |= ended.estimated;
    stalls += ended.stalls;
  }
}
