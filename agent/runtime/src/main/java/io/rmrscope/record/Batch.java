package io.rmrscope.record;

import io.rmrscope.probe.AccessCounts;
import io.rmrscope.probe.AccessLog;
import io.rmrscope.probe.LineMisses;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Passage;
import io.rmrscope.probe.Wait;
import java.util.ArrayList;
import java.util.List;

/** Events of one recorder that have not been collected yet. Not thread-safe. */
final class Batch {
  /** Fairness is judged among this many threads at most. */
  static final int MAX_THREADS = 1024;

  /** Indexed by {@link LockRecorder}'s outcomes. */
  final long[] outcomes = new long[LockRecorder.BYPASSED + 1];

  final HashedCounts byThread = new HashedCounts();

  /** Plain totals over the traced passages. */
  final AccessCounts accesses = new AccessCounts();

  final HandoverCounts handovers = new HandoverCounts();
  final TransferCounts transfers = new TransferCounts();
  long traced;

  /** Every {@link PassageFigure}, weighted. */
  final HashedCounts buckets = new HashedCounts();

  final Means means = new Means();

  /** The sum of the timed passages' weights, and of the squares of those. */
  double weights;

  double squaredWeights;

  final WaitTotals waits = new WaitTotals();

  /** The stalls that may rank among the worst: the longest, and the longest that have a stack. */
  final List<Wait> stalls = new ArrayList<>(0);

  /** The accesses of the latest passage, and how many in a row have made the same. */
  private final AccessLog run = new AccessLog();

  private long runLength;

  /** Likewise for a word of {@link LineMisses}, with the sum of the weights. */
  private long lineRun;

  private long lineRunWeight;

  private final boolean exact;

  Batch(boolean exact) {
    this.exact = exact;
  }

  void count(int outcome, int times, long thread) {
    outcomes[outcome] += times;
    if (outcome == LockRecorder.ACQUIRED) {
      byThread.addIfRoom((int) thread & HashedCounts.MAX_KEY, times, MAX_THREADS);
    }
  }

  /** Takes the accesses of a traced passage, and its RMRs with a weight of 1. */
  void trace(Passage passage) {
    if (!passage.repeats(run)) {
      endAccessRun();
      run.addAll(passage);
    }
    runLength++;
    traced++;
    if (passage.handedOverFrom != null) {
      handovers.add(passage.handedOverFrom, passage.node, 1);
    }
  }

  /** Either time may be {@link LockRecorder#UNKNOWN}. */
  void time(long waitNanos, long holdNanos, int weight) {
    if (waitNanos != LockRecorder.UNKNOWN) {
      add(PassageFigure.WAIT, waitNanos, weight);
    }
    if (holdNanos != LockRecorder.UNKNOWN) {
      add(PassageFigure.HOLD, holdNanos, weight);
      weights += weight;
      squaredWeights += (double) weight * weight;
    }
  }

  void addRmrs(long dsm, long cc, long weight) {
    add(PassageFigure.DSM, dsm, weight);
    add(PassageFigure.CC, cc, weight);
  }

  void addLines(long word, long weight) {
    if (word != lineRun) {
      endLineRun();
      lineRun = word;
    }
    lineRunWeight += weight;
  }

  private void add(PassageFigure figure, long value, long weight) {
    buckets.add(exact ? figure.keyOf(value) : figure.coarseKeyOf(value), weight);
    means.add(figure, value, weight);
  }

  /** Brings the accesses and the RMRs up to date. */
  void endRuns() {
    endAccessRun();
    endLineRun();
  }

  private void endLineRun() {
    if (lineRunWeight > 0) {
      add(PassageFigure.LINE, LineMisses.missesOf(lineRun), lineRunWeight);
      transfers.add(lineRun, lineRunWeight);
    }
    lineRunWeight = 0;
  }

  private void endAccessRun() {
    if (runLength > 0) {
      run.addTo(accesses, runLength);
      addRmrs(run.dsm, run.cc, runLength);
    }
    run.clear();
    runLength = 0;
  }

  void addStall(Wait stall) {
    int rank = 0;
    while (rank < stalls.size() && stalls.get(rank).nanos(0) >= stall.nanos(0)) {
      rank++;
    }
    if (rank == 0 || stall.stack != null) {
      stalls.add(rank, stall);
      if (stalls.size() > 1 && stalls.get(1).stack == null) {
        stalls.remove(1);
      }
      if (stalls.size() > StallLog.KEPT) {
        stalls.remove(StallLog.KEPT);
      }
    }
  }
}
