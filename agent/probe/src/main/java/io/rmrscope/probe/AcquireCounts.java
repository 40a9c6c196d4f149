package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;

/**
 * One thread's exact counts for a semaphore or a pool, kept apart so that it writes no shared word.
 */
final class AcquireCounts {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long ACQUIRED = U.objectFieldOffset(AcquireCounts.class, "flushedAcquired");
  private static final long FAILED = U.objectFieldOffset(AcquireCounts.class, "flushedFailed");

  final Origin origin;

  /** Written by the thread alone. They may wrap, since only differences are used. */
  int acquired;

  int failed;

  private final Account account;
  private final long threadId;

  /** How many of each the account has been given. Whoever advances one passes the rest on. */
  @SuppressWarnings("unused") // Through ACQUIRED.
  private volatile int flushedAcquired;

  @SuppressWarnings("unused") // Through FAILED.
  private volatile int flushedFailed;

  AcquireCounts(Origin origin, Account account, long threadId) {
    this.origin = origin;
    this.account = account;
    this.threadId = threadId;
  }

  void flush() {
    flush(ACQUIRED, acquired, Account.ACQUIRED);
    flush(FAILED, failed, Account.FAILED);
  }

  private void flush(long offset, int total, int outcome) {
    int flushed = U.getIntVolatile(this, offset);
    if (total - flushed > 0
        && U.compareAndSetInt(this, offset, flushed, total)
        && !account.ignored) {
      account.count(outcome, total - flushed, threadId);
    }
  }
}
