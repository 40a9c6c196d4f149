package io.rmrscope.record;

import org.jspecify.annotations.Nullable;

/** The events of the locks of one class, algorithm and access that come from one {@link Place}. */
final class LockAccount extends Recorder {
  final Place place;
  final String type;
  final @Nullable String algorithm;
  final boolean isShared;

  /** The entry that the collector has chosen for this account. The watcher reads it too. */
  volatile @Nullable EntryTotals entry;

  private final ClassValue<LockKind> kinds;

  LockAccount(
      Place place,
      ClassValue<LockKind> kinds,
      LockKind kind,
      @Nullable String algorithm,
      boolean shared,
      boolean ignored,
      boolean exact) {
    super(ignored, shared, kind.ownerChecked, kind.flat, exact);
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
}
