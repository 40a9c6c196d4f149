package io.rmrscope.watch;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes other threads' stacks, within a share of the time. A stack stops its thread, and on JDK 17
 * every thread, for about as long as the call takes. So it is that time which is charged.
 */
final class StackBudget {
  private static final int BACK_OFF = 200;

  /** What can be saved up, so that the start of an incident is seen closely. */
  private static final long BURST_NANOS = 100_000_000;

  /** A longer call has met a collection or lost the CPU, and must not blind the watcher. */
  private static final long MAX_CHARGE_NANOS = 10_000_000;

  private long creditNanos = BURST_NANOS;
  private long meanNanos = 100_000;

  void refill(long elapsedNanos) {
    creditNanos = Math.min(BURST_NANOS, creditNanos + elapsedNanos / BACK_OFF);
  }

  boolean hasCredit() {
    return creditNanos > 0;
  }

  /**
   * How far apart stacks should be from now on. It grows as the savings go, and matches the income
   * before they are gone, so that some are left for a lock that is yet to come.
   */
  long restNanos() {
    double spent = (double) (BURST_NANOS - creditNanos) / (0.75 * BURST_NANOS);
    return (long) (spent * spent * spent * BACK_OFF * (double) meanNanos);
  }

  StackTraceElement[] of(Thread thread) {
    return charge(thread::getStackTrace);
  }

  <T extends @Nullable Object> T charge(Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    long nanos = Math.min(MAX_CHARGE_NANOS, System.nanoTime() - start);
    creditNanos = Math.max(-BURST_NANOS, creditNanos - nanos);
    meanNanos += (nanos - meanNanos) / 8;
    return result;
  }
}
