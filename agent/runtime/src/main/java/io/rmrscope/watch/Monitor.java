package io.rmrscope.watch;

import io.rmrscope.record.LockAccount;
import org.jspecify.annotations.Nullable;

/**
 * One object that threads have blocked on. The JVM gives its class and hash, and not the object.
 */
final class Monitor {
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

  /** The id of the thread that the last search of stacks found inside. */
  long foundHolderId = -1;

  Monitor(@Nullable String className, int hash) {
    this.className = className;
    this.hash = hash;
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
