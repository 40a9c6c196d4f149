package io.rmrscope.record;

import io.rmrscope.probe.Account;
import io.rmrscope.probe.Actor;
import io.rmrscope.probe.Passage;
import io.rmrscope.probe.Pinning;
import org.jspecify.annotations.Nullable;

/** The events of the locks of one class, algorithm and access that come from one {@link Place}. */
final class LockAccount extends Account {
  final Place place;
  final String type;
  final @Nullable String algorithm;
  final boolean isShared;
  final Batches batches = new Batches();
  final StallLog stalls = new StallLog();

  /** The entry that the collector has chosen for this account. */
  @Nullable EntryTotals entry;

  private final ClassValue<LockKind> kinds;

  LockAccount(
      Place place,
      ClassValue<LockKind> kinds,
      LockKind kind,
      @Nullable String algorithm,
      boolean shared,
      boolean ignored) {
    super(ignored, shared, kind.ownerChecked, kind.flat);
    this.place = place;
    this.kinds = kinds;
    this.type = kind.type;
    this.algorithm = algorithm;
    this.isShared = shared;
  }

  /** The kind is looked up each time, as keeping it would keep the lock's class loader alive. */
  @Override
  public int holdCount(Object lock) {
    return kinds.get(lock.getClass()).holdCount(lock);
  }

  @Override
  public void record(Passage passage) {
    batches.record(passage);
  }

  @Override
  public void count(int outcome, int weight, Actor actor) {
    batches.count(outcome, weight, actor.id);
  }

  @Override
  public void stalled(long nanos) {
    Pinning.pin();
    try {
      stalls.add(nanos);
    } finally {
      Pinning.unpin();
    }
  }
}
