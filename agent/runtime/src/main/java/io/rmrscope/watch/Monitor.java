package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.record.LockAccount;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One object that threads have blocked on. The JVM gives its class and hash, and not the object.
 */
final class Monitor {
  private static final int RECENT_USERS = 16;

  /** Null for all the monitors of one place that only virtual threads were seen to wait for. */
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

  /** The ids of the last few threads that got in, or were found inside. Latest last. */
  final Set<Long> recentUsers = new LinkedHashSet<>();

  Monitor(@Nullable String className, int hash) {
    this.className = className;
    this.hash = hash;
  }

  void usedBy(Thread thread) {
    Long id = LiveThreads.idOf(thread);
    recentUsers.remove(id);
    recentUsers.add(id);
    if (recentUsers.size() > RECENT_USERS) {
      recentUsers.remove(recentUsers.iterator().next());
    }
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
