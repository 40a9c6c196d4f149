package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;

/**
 * One thread's exact counts for a semaphore or a pool, kept apart so that it writes no shared word.
 */
final class AcquireCounts {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long ACQUIRED = U.objectFieldOffset(AcquireCounts.class, "flushedAcquired");
  private static final long FAILED = U.objectFieldOffset(AcquireCounts.class, "flushedFailed");

  final LockSite site;

  /** Written by the thread alone. They may wrap, since only differences are used. */
  int acquired;

  int failed;

  private final LockRecorder recorder;
  private final long threadId;

  /** How many of each the recorder has been given. Whoever advances one passes the rest on. */
  @SuppressWarnings("unused") // Through ACQUIRED.
  private volatile int flushedAcquired;

  @SuppressWarnings("unused") // Through FAILED.
  private volatile int flushedFailed;

  AcquireCounts(LockSite site, LockRecorder recorder, long threadId) {
    this.site = site;
    this.recorder = recorder;
    this.threadId = threadId;
  }

  void flush() {
    flush(ACQUIRED, acquired, LockRecorder.ACQUIRED);
    flush(FAILED, failed, LockRecorder.FAILED);
  }

  private void flush(long offset, int total, int outcome) {
    int flushed = U.getIntVolatile(this, offset);
    if (total - flushed > 0
        && U.compareAndSetInt(this, offset, flushed, total)
        && !recorder.ignored) {
      recorder.count(outcome, total - flushed, threadId);
    }
  }
}
