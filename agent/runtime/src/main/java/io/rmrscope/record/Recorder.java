package io.rmrscope.record;

import io.rmrscope.probe.Account;
import io.rmrscope.probe.Passage;
import io.rmrscope.probe.Sample;
import io.rmrscope.probe.Wait;
import org.jspecify.annotations.Nullable;

/**
 * Puts an account's events into batches, each with its weight. Any thread may call it.
 *
 * <p>In exact mode every passage counts once. In sampled mode the distributions are pieced
 * together: a timed passage counts once, and again for each follower if it is a sample; an untraced
 * one borrows the counts that it lacks from {@link RecentRmrs}; and a wait that met another thread
 * comes from its {@link Wait}, of which none is missed, and not from its passage.
 */
abstract class Recorder extends Account {
  final Batches batches;

  private final boolean exact;

  /** Null until a passage is traced in sampled mode. */
  private volatile @Nullable RecentRmrs recent;

  Recorder(boolean ignored, boolean shared, boolean ownerChecked, boolean flat, boolean exact) {
    super(ignored, shared, ownerChecked, flat);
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
      RecentRmrs rmrs = recent;
      if (rmrs == null) {
        recent = rmrs = new RecentRmrs();
      }
      rmrs.add(passage.contended, passage.dsm, passage.cc);
    }
  }

  private void borrowRmrs(Batch batch, long ownDsm, boolean contended, int weight) {
    RecentRmrs rmrs = recent;
    long word = rmrs == null ? RecentRmrs.NONE : rmrs.borrow(contended);
    if (word != RecentRmrs.NONE) {
      batch.addRmrs(
          ownDsm != UNKNOWN ? ownDsm : RecentRmrs.dsmOf(word), RecentRmrs.ccOf(word), weight);
    }
  }
}
