package io.rmrscope.record;

import io.rmrscope.probe.Passage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Where threads put one account's events without ever waiting, for each other or for the collector.
 *
 * <p>This is the first of a chain of slots, each with a flag and a batch. A writer takes the first
 * slot that is free and adds a slot if none is, so the chain is as long as the most writers there
 * have been at one instant.
 */
final class Batches {
  private final AtomicInteger taken = new AtomicInteger();
  private final AtomicReference<@Nullable Batches> next = new AtomicReference<>();

  /** Guarded by {@link #taken}. */
  private @Nullable Batch batch;

  /** The batch that was last handed over, which takes the next one's place. The collector's. */
  private @Nullable Batch drained;

  void record(Passage passage) {
    Batches slot = take();
    try {
      slot.batch().record(passage);
    } finally {
      slot.taken.lazySet(0); // Publishes the batch to the next compareAndSet.
    }
  }

  void count(int outcome, int weight, long thread) {
    Batches slot = take();
    try {
      slot.batch().count(outcome, weight, thread);
    } finally {
      slot.taken.lazySet(0);
    }
  }

  /**
   * Hands over every batch, until the next drain. Only here does anyone wait: the collector, for a
   * writer.
   */
  @SuppressWarnings("ThreadPriorityCheck") // The writer may need this CPU to finish.
  List<Batch> drain() {
    List<Batch> batches = new ArrayList<>(0);
    for (Batches slot = this; slot != null; slot = slot.next.get()) {
      Batch spare = slot.drained;
      if (spare != null) {
        spare.clear();
      }
      while (!slot.taken.compareAndSet(0, 1)) {
        Thread.yield();
      }
      Batch full = slot.batch;
      slot.batch = spare;
      slot.taken.set(0);
      // An idle slot lets go of both its batches in turn.
      slot.drained = full == null || full.isEmpty() ? null : full;
      if (slot.drained != null) {
        batches.add(slot.drained);
      }
    }
    return batches;
  }

  private Batches take() {
    Batches slot = this;
    while (slot.taken.get() != 0 || !slot.taken.compareAndSet(0, 1)) {
      slot = slot.following();
    }
    return slot;
  }

  private Batches following() {
    Batches following;
    while ((following = next.get()) == null) {
      next.compareAndSet(null, new Batches());
    }
    return following;
  }

  private Batch batch() {
    if (batch == null) {
      batch = new Batch();
    }
    return batch;
  }
}
