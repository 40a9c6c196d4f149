package io.rmrscope.record;

import io.rmrscope.probe.LineMisses;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Passage;
import io.rmrscope.probe.Sample;
import io.rmrscope.probe.Wait;

/**
 * Puts a recorder's events into batches, each with its weight. Any thread may call it.
 *
 * <p>In exact mode every passage counts once. In sampled mode the distributions are pieced
 * together: a timed passage counts once, and again for each follower if it is a sample; an untraced
 * one borrows the counts that it lacks from {@link RecentCounts}; and a wait that met another
 * thread comes from its {@link Wait}, of which none is missed, and not from its passage.
 */
abstract class BatchRecorder extends LockRecorder {
  final Batches batches;

  private final boolean exact;

  /** Each word has a {@code dsm} count above a {@code cc} count. */
  private final RecentCounts recentRmrs = new RecentCounts();

  /** Apart from those, since a traced passage can lack it. See {@link LineMisses}. */
  private final RecentCounts recentLines = new RecentCounts();

  BatchRecorder(
      boolean ignored, boolean shared, boolean ownerChecked, boolean builtIn, boolean exact) {
    super(ignored, shared, ownerChecked, builtIn);
    this.exact = exact;
    batches = new Batches(exact);
  }

  @Override
  public void record(Passage passage) {
    Batches slot = batches.take();
    try {
      Batch batch = slot.batch();
      batch.count(ACQUIRED, 1, passage.holder.id);
      batch.time(
          passage.waitMeasured && !exact ? UNKNOWN : passage.waitNanos, passage.holdNanos, 1);
      if (passage.traced) {
        batch.trace(passage);
        remember(passage);
        traceLines(batch, passage);
      } else {
        borrowRmrs(batch, passage.watched ? passage.dsm : UNKNOWN, passage.contended, 1);
      }
    } finally {
      slot.release();
    }
  }

  @Override
  public void count(int outcome, int times, long threadId) {
    Batches slot = batches.take();
    try {
      slot.batch().count(outcome, times, threadId);
    } finally {
      slot.release();
    }
  }

  @Override
  public void repeat(Sample sample, int times, int timed) {
    Batches slot = batches.take();
    try {
      Batch batch = slot.batch();
      batch.count(sample.outcome, times, sample.threadId);
      if (sample.outcome == ACQUIRED) {
        batch.time(sample.waitNanos, sample.holdNanos, timed);
        borrowRmrs(batch, sample.dsm, sample.contended, times);
      }
      if (sample.estimatedNanos > 0) {
        batch.waits.addEstimate(sample.estimatedNanos, timed);
      }
    } finally {
      slot.release();
    }
  }

  @Override
  public void waited(Wait wait) {
    long nanos = wait.nanos(0);
    Batches slot = batches.take();
    try {
      Batch batch = slot.batch();
      batch.waits.add(wait, 0);
      if (wait.acquired() && !exact) {
        batch.time(nanos, UNKNOWN, 1);
      }
      if (nanos >= STALL_NANOS) {
        hasStalled = true;
        batch.addStall(wait);
      }
    } finally {
      slot.release();
    }
  }

  /** Takes {@code times} waits for a monitor, too brief to time, that add up to {@code nanos}. */
  public void waitedBriefly(long nanos, int times, long threadId) {
    Batches slot = batches.take();
    try {
      Batch batch = slot.batch();
      batch.count(ACQUIRED, times, threadId);
      batch.time(nanos / times, UNKNOWN, times);
      batch.waits.addEstimate(nanos / times, times);
    } finally {
      slot.release();
    }
  }

  private void remember(Passage passage) {
    if (!exact) {
      recentRmrs.add(
          passage.contended,
          Math.min(passage.dsm, Integer.MAX_VALUE) << Integer.SIZE
              | Math.min(passage.cc, Integer.MAX_VALUE));
    }
  }

  private void traceLines(Batch batch, Passage passage) {
    long word = passage.lineWord();
    if (word == LineMisses.UNKNOWN) {
      borrowLines(batch, passage.contended, 1);
      return;
    }
    batch.addLines(word, 1);
    batch.transfers.addPairOf(passage.lineMisses);
    if (!exact) {
      recentLines.add(passage.contended, word);
    }
  }

  private void borrowRmrs(Batch batch, long ownDsm, boolean contended, int weight) {
    long word = recentRmrs.borrow(contended);
    if (word != RecentCounts.NONE) {
      long dsm = ownDsm != UNKNOWN ? ownDsm : word >>> Integer.SIZE;
      batch.addRmrs(dsm, word & Integer.MAX_VALUE, weight);
    }
    borrowLines(batch, contended, weight);
  }

  private void borrowLines(Batch batch, boolean contended, int weight) {
    long word = recentLines.borrow(contended);
    if (word != RecentCounts.NONE) {
      batch.addLines(word, weight);
    }
  }
}
