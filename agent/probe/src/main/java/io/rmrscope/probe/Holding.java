package io.rmrscope.probe;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * One thread's holds on one lock that does not know its holders: a {@code StampedLock}, a
 * semaphore, a pool or a lock of the application's own. That thread writes every field, and the
 * watcher reads them as hints.
 */
final class Holding {
  /** The lock's identity hash. A reference would cost each acquire a write barrier. */
  int hash;

  int holds;

  /** Earlier holds, which other threads may have released for this one. */
  int doubtful;

  /** {@link Session#epoch} when {@link #holds} last rose from 0. */
  int since;

  /** Goes up with each acquire, so that the watcher can tell a lock that moves from a stuck one. */
  int turns;

  /** For a semaphore or a pool that has a name. */
  volatile @Nullable AcquireCounts counts;

  volatile @Nullable Holding next;

  @ForceInline
  void acquired(int permits, int epoch) {
    if (holds == 0) {
      since = epoch;
    }
    holds += permits;
    turns++;
  }

  /** What was counted for the last lock goes to its account. */
  void reuseFor(int otherHash) {
    flush();
    counts = null;
    holds = 0;
    doubtful = 0;
    hash = otherHash;
  }

  void flush() {
    AcquireCounts pending = counts;
    if (pending != null) {
      pending.flush();
    }
  }
}
