package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.record.BlameSamples;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Takes other threads' stacks, within a share of the time. A stack stops its thread, and on JDK 17
 * every thread, for at most as long as the call takes. So it is that time which is charged.
 */
final class StackBudget {
  private static final int BACK_OFF = 200;

  private static final int WORTH = 20;

  /** What can be saved up, so that the start of an incident is seen closely. */
  private static final long BURST_NANOS = 200_000_000;

  /** A longer call has met a collection or lost the CPU, and must not blind the watcher. */
  private static final long MAX_SAFEPOINT_NANOS = 20_000_000;

  /** Where only one thread stops, the rest of a longer call is a wait for it to get a CPU. */
  private static final long MAX_HANDSHAKE_NANOS = 200_000;

  private static final long SLOW_SEARCH_NANOS = 500_000;

  private final LiveThreads threads;
  private long creditNanos = BURST_NANOS;

  /** As much again, for the searches that go through every thread. They stop none for long. */
  private long searchCreditNanos = BURST_NANOS;

  /** What has been spent since the last {@link #refill}, and the mean of that when it was not 0. */
  private long spentNanos;

  private long meanNanos = 100_000;

  StackBudget(LiveThreads threads) {
    this.threads = threads;
  }

  /** At each look. */
  void refill(long elapsedNanos) {
    creditNanos = Math.min(BURST_NANOS, creditNanos + elapsedNanos / BACK_OFF);
    searchCreditNanos = Math.min(BURST_NANOS, searchCreditNanos + elapsedNanos / BACK_OFF);
    meanNanos += spentNanos == 0 ? 0 : (spentNanos - meanNanos) / 8;
    spentNanos = 0;
  }

  boolean hasCredit() {
    return creditNanos > 0;
  }

  /**
   * How far apart the looks that take stacks should be. It grows as the savings go, and matches the
   * income before they are gone, so that some are left for a lock that is yet to come.
   */
  long restNanos() {
    return (long) (scarcity() * BACK_OFF * (double) meanNanos);
  }

  /** Whether this much waiting is worth the pause that it takes to explain it. */
  boolean isWorth(long waitedNanos) {
    return waitedNanos >= (WORTH + Math.cbrt(scarcity()) * BACK_OFF) * (double) meanNanos;
  }

  /** From 0, with full savings, to 1 once three quarters are gone. */
  private double scarcity() {
    return Math.min(1, Math.pow((double) (BURST_NANOS - creditNanos) / (0.75 * BURST_NANOS), 3));
  }

  StackTraceElement[] of(Thread thread) {
    return Objects.requireNonNull(of(List.of(thread)).get(thread));
  }

  /** Many cost little more than one, where it is the safepoint that is dear. */
  Map<Thread, StackTraceElement[]> of(List<Thread> wanted) {
    if (wanted.isEmpty()) {
      return Map.of();
    }
    long start = System.nanoTime();
    List<StackTraceElement[]> stacks = threads.stacksOf(wanted);
    chargeSince(
        start, threads.stacksStopAll() ? MAX_SAFEPOINT_NANOS : wanted.size() * MAX_HANDSHAKE_NANOS);
    IdentityHashMap<Thread, StackTraceElement[]> byThread = new IdentityHashMap<>();
    for (int i = 0; i < wanted.size(); i++) {
      byThread.put(wanted.get(i), stacks.get(i));
    }
    return byThread;
  }

  /** For stacks that are taken in another way. */
  <T> T chargeSafepoint(Supplier<T> work) {
    return charge(work, MAX_SAFEPOINT_NANOS);
  }

  /**
   * For the search for whose stacks to take, which stops one thread at a time at most. It costs the
   * lesser of the last two, since one may only have loaded classes or lost the CPU.
   */
  <T> T chargeSearch(BlameSamples of, Supplier<T> work) {
    long start = System.nanoTime();
    T result = charge(work, MAX_HANDSHAKE_NANOS);
    long nanos = System.nanoTime() - start;
    long cost = Math.min(nanos, of.lastSearchNanos);
    searchCreditNanos = Math.max(-BURST_NANOS, searchCreditNanos - cost);
    of.searchWasSlow = cost > SLOW_SEARCH_NANOS;
    of.lastSearchNanos = nanos;
    return result;
  }

  boolean maySearch(BlameSamples of) {
    return !of.searchWasSlow || searchCreditNanos > 0;
  }

  private <T> T charge(Supplier<T> work, long most) {
    long start = System.nanoTime();
    T result = work.get();
    chargeSince(start, most);
    return result;
  }

  private void chargeSince(long start, long most) {
    long nanos = Math.min(most, System.nanoTime() - start);
    creditNanos = Math.max(-BURST_NANOS, creditNanos - nanos);
    spentNanos += nanos;
  }
}
