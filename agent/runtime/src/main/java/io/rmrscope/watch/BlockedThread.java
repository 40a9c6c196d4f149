package io.rmrscope.watch;

import io.rmrscope.probe.ThreadViews;
import java.lang.management.ThreadInfo;
import org.jspecify.annotations.Nullable;

/**
 * A platform thread that has been seen blocked: its open wait, and which monitor it is taken to be
 * at when the JVM gives none. The JVM's count of the thread's waits tells one wait from the next.
 */
final class BlockedThread {
  /** A wait that shows no monitor for longer than this may be for an unmounted virtual thread. */
  private static final long LONGEST_HAND_OVER_NANOS = 100_000_000;

  final Thread thread;

  long seenAt;
  @Nullable Sighting open;

  /** The last monitor that the JVM gave for the thread. */
  @Nullable Monitor last;

  /** The count at the last sighting, and when the JVM gave {@link #last}. */
  private long count = -1;

  private long countAtLast = -1;

  BlockedThread(Thread thread) {
    this.thread = thread;
  }

  /** The JVM has given the thread's monitor. */
  void isAt(Monitor monitor, ThreadInfo info, long now) {
    monitor.wasGiven(info.getBlockedCount() != countAtLast, now);
    last = monitor;
    countAtLast = info.getBlockedCount();
  }

  boolean isInSameWait(@Nullable ThreadInfo info) {
    return info != null && info.getBlockedCount() == count;
  }

  /** The monitor that the JVM gave for this very wait, at this look or an earlier one. */
  @Nullable Monitor known(ThreadInfo info) {
    return info.getBlockedCount() == countAtLast ? last : null;
  }

  /**
   * The monitor of a wait for which none is {@link #known}. Null leaves it to a stack where owners
   * may hide, and otherwise leaves it out.
   *
   * @param likeliest the guess for a thread that has no recent monitor of its own
   */
  @Nullable Monitor guess(
      ThreadInfo info, @Nullable Monitor likeliest, boolean ownersMayHide, long now) {
    if (isInSameWait(info) && open != null) {
      return ownersMayHide && open.nanos() > LONGEST_HAND_OVER_NANOS ? null : open.monitor;
    } else if (isInSameWait(info) && ownersMayHide) {
      return null;
    }
    // One that has an owner now is not being handed over, but the thread may have just got in.
    boolean back =
        last != null && last.recurs(now) && (last.givenAt != now || !ThreadViews.isBlocked(thread));
    return back ? last : ownersMayHide ? null : likeliest;
  }

  /** Returns the sighting that this look begins or goes on with. */
  @Nullable Sighting sight(ThreadInfo info, @Nullable Monitor monitor, long now, long elapsed) {
    if (open != null && isInSameWait(info) && open.monitor == monitor) {
      open.seenAgainAt(now);
    } else {
      endWait();
      if (monitor != null) {
        long waits = count < 0 ? 1 : info.getBlockedCount() - count;
        // None of them can be much shorter than a microsecond.
        int bounded = (int) Math.max(1, Math.min(waits, elapsed / 1000));
        open = new Sighting(thread, monitor, bounded, now, elapsed);
        monitor.sightings++;
      }
    }
    seenAt = now;
    count = info.getBlockedCount();
    return open;
  }

  void endWait() {
    if (open != null) {
      open.end();
      open = null;
    }
  }
}
