package io.rmrscope.probe;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * One thread's holds on one lock that does not know its holders: a {@code StampedLock}, a
 * semaphore, a pool or a lock of the application's own. That thread writes every field, and the
 * watcher reads them as hints.
 */
final class Holding {
  /** Matches no lock, so it is never written. */
  static final Holding NONE = new Holding();

  private static final long NO_HEADER = -1;

  /** The lock's {@link Header#word}, if its next acquire or release needs only this object. */
  long header = NO_HEADER;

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
  void acquired(int permits) {
    if (holds == 0) {
      since = Session.epoch;
    }
    holds += permits;
    turns++;
  }

  /** Notes the usual acquire or release, of the same lock as last time, or else returns false. */
  @ForceInline
  boolean repeats(Object lock, int op, int permits) {
    if (header != Header.word(lock)) {
      return false;
    } else if (Op.releases(op)) {
      boolean last = holds == permits;
      if (last) {
        holds = 0;
      }
      return last;
    } else if ((op & Op.PERMITS) != 0) {
      AcquireCounts counted = counts;
      if (counted == null) {
        return false;
      }
      counted.acquired++;
    }
    acquired(permits);
    return true;
  }

  /** A semaphore is watched more closely unless it is known to limit something. */
  void expect(Object lock) {
    AcquireCounts counted = counts;
    boolean settled = counted == null || counted.site.semaphores == LockSite.LIMITS;
    long word = Header.word(lock);
    header = settled && Header.showsDigest((int) word) ? word : NO_HEADER;
  }

  /** What was counted for the last lock goes to its recorder. */
  void reuseFor(int otherHash) {
    flush();
    counts = null;
    holds = 0;
    doubtful = 0;
    header = NO_HEADER;
    hash = otherHash;
  }

  void flush() {
    AcquireCounts pending = counts;
    if (pending != null) {
      pending.flush();
    }
  }
}
