package io.rmrscope.record;

import io.rmrscope.probe.AccessCounts;
import io.rmrscope.probe.AccessLog;
import io.rmrscope.probe.Account;
import io.rmrscope.probe.Passage;
import java.util.Arrays;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Events of one account that have not been collected yet. Not thread-safe. */
final class Batch {
  /** Fairness is judged among this many threads at most. */
  static final int MAX_THREADS = 1024;

  /** Until there are more passages than this, a list of them is smaller than their histograms. */
  static final int MAX_LISTED = 1024;

  private static final int VALUES = 4;

  /** Indexed by {@link Account}'s outcomes. */
  final long[] outcomes = new long[Account.BYPASSED + 1];

  final AccessCounts accesses = new AccessCounts();
  final LongCounts byThread = new LongCounts(MAX_THREADS);
  final HandoverCounts handovers = new HandoverCounts();

  long traced;
  long waitNanos;
  long holdNanos;

  /** The accesses of the latest passage, and how many in a row have made the same. */
  private final AccessLog run = new AccessLog();

  private long runLength;
  private long unlistedInRun;
  private long[] listed = new long[0];
  private int listedCount;
  private @Nullable Distributions rest;

  void count(int outcome, int weight, long thread) {
    outcomes[outcome] += weight;
    if (outcome == Account.ACQUIRED) {
      byThread.add(thread, weight);
    }
  }

  void record(Passage passage) {
    if (!passage.repeats(run)) {
      endRun();
      run.addAll(passage);
    }
    runLength++;
    if (listedCount < MAX_LISTED) {
      list(passage);
    } else {
      if (rest == null) {
        rest = Distributions.of(Histogram::new);
      }
      rest.recordTimes(passage.waitNanos, passage.holdNanos);
      unlistedInRun++;
    }
    count(Account.ACQUIRED, passage.weight, passage.holder.id);
    traced++;
    waitNanos += passage.waitNanos;
    holdNanos += passage.holdNanos;
    if (passage.handedOverFrom != null) {
      handovers.add(passage.handedOverFrom, passage.node);
    }
  }

  /** Brings the accesses and their histograms up to date. */
  void endRun() {
    run.addTo(accesses, runLength);
    if (rest != null && unlistedInRun > 0) {
      rest.recordRmrs(run.dsm, run.cc, unlistedInRun);
    }
    run.clear();
    runLength = 0;
    unlistedInRun = 0;
  }

  boolean isEmpty() {
    return Arrays.stream(outcomes).allMatch(count -> count == 0);
  }

  /** Keeps the buffers that were in use, so that a steady writer allocates nothing. */
  void clear() {
    endRun();
    Arrays.fill(outcomes, 0);
    accesses.clear();
    byThread.clear();
    handovers.clear();
    if (rest != null && listedCount == MAX_LISTED) {
      rest.reset();
    } else {
      rest = null;
    }
    traced = waitNanos = holdNanos = listedCount = 0;
  }

  void addPassagesTo(Distributions sum) {
    for (int at = 0; at < listedCount * VALUES; at += VALUES) {
      sum.recordRmrs(listed[at], listed[at + 1], 1);
      sum.recordTimes(listed[at + 2], listed[at + 3]);
    }
    if (rest != null) {
      sum.addAll(rest);
    }
  }

  private void list(Passage passage) {
    int at = listedCount * VALUES;
    if (at == listed.length) {
      listed = Arrays.copyOf(listed, Math.max(4 * VALUES, 4 * at));
    }
    listed[at] = passage.dsm;
    listed[at + 1] = passage.cc;
    listed[at + 2] = passage.waitNanos;
    listed[at + 3] = passage.holdNanos;
    listedCount++;
  }
}
