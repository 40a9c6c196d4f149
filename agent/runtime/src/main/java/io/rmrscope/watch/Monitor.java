package io.rmrscope.watch;

import io.rmrscope.record.LockAccount;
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

  /** Null for all the monitors of one place that are known only from a waiter's stack. */
  final @Nullable String className;

  final int hash;

  /** Null until a waiter's stack has named it. It then keeps that name, whoever else takes it. */
  @Nullable LockAccount account;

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

  /** At how many looks it gave it for a new wait. */
  long timesGiven;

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

  /** Whether threads keep waiting for it, and did within this time. */
  boolean recurs(long now, long withinNanos) {
    return timesGiven >= TIMES_TO_RECUR && now - givenAt < withinNanos;
  }

  boolean isUnnamed() {
    return account == null && !ignored;
  }

  /** Gives {@code to} the waits that ended before there was a name. */
  void handOverUnnamed(@Nullable LockAccount to) {
    if (to != null && !to.ignored && unnamedWaits > 0) {
      to.waitedBriefly(unnamedNanos, unnamedWaits, 0);
    }
    unnamedNanos = 0;
    unnamedWaits = 0;
  }
}
