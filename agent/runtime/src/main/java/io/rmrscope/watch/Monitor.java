package io.rmrscope.watch;

import io.rmrscope.record.SiteRecorder;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One object that threads have blocked on. The JVM gives its class and hash, and not the object.
 */
final class Monitor {
  private static final int RECENT_USERS = 16;

  /** A monitor that was in the way only once or twice is given no one else's time. */
  private static final int TIMES_TO_RECUR = 3;

  /** Below this, a thread that is new to it is more likely just woken from some other wait. */
  private static final int TIMES_LATELY_IF_HOT = 16;

  private static final long RECENT_NANOS = 1_000_000_000;

  /** Null for all the monitors of one place that are known only from a waiter's stack. */
  final @Nullable String className;

  final int hash;

  /** Null until a waiter's stack has named it. It then keeps that name, whoever else takes it. */
  @Nullable SiteRecorder recorder;

  /** Whether it turned out to be the agent's own. */
  boolean ignored;

  /** Waits that ended before it had a name, and since when there have been any. */
  long unnamedNanos;

  int unnamedWaits;
  long unnamedSince;

  /** How often a wait for it has been seen, and the time waited since a name was last tried for. */
  long sightings;

  long unexplainedNanos;

  /** Its owner's id at the last look, or -1. */
  long ownerId = -1;

  /** The last look at which the JVM gave it, as it does only while there is an owner. */
  long givenAt;

  /** At how many looks it gave it for a new wait: in all, and in about the last second. */
  private long timesGiven;

  private double timesGivenLately;

  /** When all threads may next be searched for its holder. */
  long searchAllAt = System.nanoTime();

  /** The last few threads that waited, or were found inside. Latest first. */
  private final Deque<WeakReference<Thread>> recentUsers = new ArrayDeque<>(0);

  Monitor(@Nullable String className, int hash) {
    this.className = className;
    this.hash = hash;
  }

  void usedBy(Thread thread) {
    recentUsers.removeIf(user -> user.refersTo(thread));
    recentUsers.addFirst(new WeakReference<>(thread));
    if (recentUsers.size() > RECENT_USERS) {
      recentUsers.removeLast();
    }
  }

  List<Thread> recentUsers() {
    return recentUsers.stream().map(WeakReference::get).filter(Objects::nonNull).toList();
  }

  void wasGiven(boolean forNewWait, long now) {
    int times = forNewWait && givenAt != now ? 1 : 0;
    timesGivenLately = timesGivenLately(now) + times;
    timesGiven += times;
    givenAt = now;
  }

  private double timesGivenLately(long now) {
    return timesGiven == 0
        ? 0
        : timesGivenLately * Math.exp((double) (givenAt - now) / RECENT_NANOS);
  }

  /** Whether a thread that waited for it last may well be back. */
  boolean recurs(long now) {
    return timesGiven >= TIMES_TO_RECUR && now - givenAt < RECENT_NANOS;
  }

  /** Whether any thread may well be waiting for it. */
  boolean isHot(long now) {
    return timesGivenLately(now) >= TIMES_LATELY_IF_HOT;
  }

  boolean isUnnamed() {
    return recorder == null && !ignored;
  }

  /** Gives {@code to} the waits that ended before there was a name. */
  void handOverUnnamed(@Nullable SiteRecorder to) {
    if (to != null && !to.ignored && unnamedWaits > 0) {
      to.waitedBriefly(unnamedNanos, unnamedWaits, 0);
    }
    unnamedNanos = 0;
    unnamedWaits = 0;
  }
}
