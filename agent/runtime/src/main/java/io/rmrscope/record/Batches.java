package io.rmrscope.record;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Where threads put one recorder's events without ever waiting, for each other or for the
 * collector.
 *
 * <p>This is the first of a chain of slots, each with a flag and a batch. A writer takes the first
 * slot that is free and adds a slot if none is, so the chain is as long as the most writers there
 * have been at one instant.
 */
final class Batches {
  /** How long the collector waits for a writer. A later drain gets what that one had. */
  private static final long PATIENCE_NANOS = 50_000_000;

  private final AtomicInteger taken = new AtomicInteger();
  private final AtomicReference<@Nullable Batches> next = new AtomicReference<>();

  private final boolean exact;

  /** Guarded by {@link #taken}. */
  private @Nullable Batch batch;

  Batches(boolean exact) {
    this.exact = exact;
  }

  /** A slot for the caller alone, until it calls {@link #release} on it. */
  Batches take() {
    Batches slot = this;
    while (slot.taken.get() != 0 || !slot.taken.compareAndSet(0, 1)) {
      slot = slot.following();
    }
    return slot;
  }

  Batch batch() {
    if (batch == null) {
      batch = new Batch(exact);
    }
    return batch;
  }

  void release() {
    taken.lazySet(0); // Publishes the batch to the next compareAndSet.
  }

  /** Hands over every batch. Only here does anyone wait: the collector, for a writer. */
  List<Batch> drain() {
    List<Batch> batches = new ArrayList<>(0);
    for (Batches slot = this; slot != null; slot = slot.next.get()) {
      if (slot.claim()) {
        Batch full = slot.batch;
        slot.batch = null;
        slot.release();
        if (full != null) {
          batches.add(full);
        }
      }
    }
    return batches;
  }

  @SuppressWarnings("ThreadPriorityCheck") // The writer may need this CPU to finish.
  private boolean claim() {
    if (taken.compareAndSet(0, 1)) {
      return true;
    }
    for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE_NANOS; ) {
      Thread.yield();
      if (taken.compareAndSet(0, 1)) {
        return true;
      }
    }
    return false;
  }

  private Batches following() {
    Batches following;
    while ((following = next.get()) == null) {
      next.compareAndSet(null, new Batches(exact));
    }
    return following;
  }
}
