package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * A weak identity table of fixed size that never blocks.
 *
 * <p>An object lives in one bucket of {@link #WAYS} slots. A full bucket evicts instead of
 * refusing, because it is usually full of objects that have died since the last collection.
 */
final class WeakIdentityTable<T extends Tracked> {
  private static final int WAYS = 16;

  /** Insertions between two writes of an entry's {@code lastUsed}, to keep lookups read-only. */
  private static final int CLOCK_GRAIN = 256;

  /** Slots for each flag in {@link #used}. */
  private static final int BLOCK = 64;

  private final @Nullable Tracked[] slots;

  /** The blocks that have ever had an entry. Most tables stay nearly empty. */
  private final boolean[] used;

  /** Counts insertions, racily: it only ranks victims. */
  private int clock;

  /** How many durable entries had to go, racily too. */
  volatile long evictions;

  /** {@code capacity} is rounded up to a power of two. */
  WeakIdentityTable(int capacity) {
    slots = new Tracked[Math.max(WAYS, Integer.highestOneBit(2 * capacity - 1))];
    used = new boolean[(slots.length + BLOCK - 1) / BLOCK];
  }

  @SuppressWarnings("unchecked") // Only add puts anything in, and that is a T.
  @DontInline
  @Nullable T find(Object object) {
    int hash = System.identityHashCode(object);
    for (int way = 0; way < WAYS; way++) {
      Tracked entry = Memory.get(slots, slot(hash, way));
      if (entry != null && entry.hash == hash && entry.refersTo(object)) {
        if (clock - entry.lastUsed > CLOCK_GRAIN) {
          entry.lastUsed = clock;
        }
        return (T) entry;
      }
    }
    return null;
  }

  /** Adds {@code fresh} for {@code object}, and returns it or the entry of a thread that won. */
  @DontInline
  T add(Object object, T fresh) {
    fresh.lastUsed = ++clock;
    while (true) {
      int slot = victim(fresh.hash);
      Tracked old = Memory.get(slots, slot);
      T rival = find(object);
      if (rival != null) {
        return rival;
      }
      if (!used[slot / BLOCK]) {
        used[slot / BLOCK] = true;
      }
      if (Memory.swap(slots, slot, old, fresh)) {
        if (old != null) {
          evicted(old);
        }
        rival = find(object);
        return rival == null ? fresh : rival;
      }
    }
  }

  /** The first slot from {@code from} on that has an entry, or -1. */
  int next(int from) {
    int slot = from;
    while (slot < slots.length) {
      if (!used[slot / BLOCK]) {
        slot += BLOCK - slot % BLOCK;
      } else if (slots[slot] == null) {
        slot++;
      } else {
        return slot;
      }
    }
    return -1;
  }

  @SuppressWarnings("unchecked") // As in find.
  @Nullable T at(int slot) {
    return (T) slots[slot];
  }

  /** Drops the entries of collected objects. */
  void sweep() {
    for (int slot = next(0); slot >= 0; slot = next(slot + 1)) {
      Tracked entry = slots[slot];
      if (entry != null && entry.refersTo(null) && Memory.swap(slots, slot, entry, null)) {
        entry.removed();
      }
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // A lost update only understates a warning.
  private void evicted(Tracked old) {
    if (old.durable && !old.isGone()) {
      evictions++;
    }
    old.removed();
  }

  /** A free slot, else the one least recently used, durable entries last. */
  private int victim(int hash) {
    int victim = 0;
    long worst = Long.MIN_VALUE;
    for (int way = 0; way < WAYS; way++) {
      Tracked entry = Memory.get(slots, slot(hash, way));
      if (entry == null || entry.isGone()) {
        return slot(hash, way);
      }
      long age =
          (long) (clock - entry.lastUsed)
              - (entry.favoured ? 2L << 32 : entry.durable ? 1L << 32 : 0);
      if (age > worst) {
        worst = age;
        victim = slot(hash, way);
      }
    }
    return victim;
  }

  private int slot(int hash, int way) {
    return (hash ^ way) & (slots.length - 1);
  }
}
