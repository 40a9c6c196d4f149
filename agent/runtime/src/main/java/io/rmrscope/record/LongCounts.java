package io.rmrscope.record;

import java.util.Arrays;

/** Counts by key, for at most so many keys. It allocates only to grow, and is not thread-safe. */
final class LongCounts {
  private final int maxKeys;
  private long[] keys = new long[4];
  private long[] counts = new long[4];
  private int size;

  LongCounts(int maxKeys) {
    this.maxKeys = maxKeys;
  }

  /** Adds a positive count. Returns the key's new count, or 0 if there was no room for the key. */
  long add(long key, long count) {
    int slot = slotOf(key);
    if (counts[slot] == 0) {
      if (size == maxKeys) {
        return 0;
      } else if (2 * size >= keys.length) {
        grow();
        slot = slotOf(key);
      }
      keys[slot] = key;
      size++;
    }
    return counts[slot] += count;
  }

  void addAll(LongCounts other) {
    for (int slot = 0; slot < other.keys.length; slot++) {
      if (other.counts[slot] > 0) {
        add(other.keys[slot], other.counts[slot]);
      }
    }
  }

  void clear() {
    Arrays.fill(counts, 0);
    size = 0;
  }

  long get(long key) {
    return counts[slotOf(key)];
  }

  int size() {
    return size;
  }

  /** Jain's index of the counts: 1 if they are equal, and 1/size if one has nearly all. */
  double evenness() {
    double sum = 0;
    double squares = 0;
    for (long count : counts) {
      sum += (double) count;
      squares += (double) count * (double) count;
    }
    return size == 0 ? 1 : sum * sum / (size * squares);
  }

  private int slotOf(long key) {
    int slot = Long.hashCode(key * 0x9e3779b97f4a7c15L) & (keys.length - 1);
    while (counts[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldCounts = counts;
    long[] newKeys = new long[2 * oldKeys.length];
    counts = new long[newKeys.length];
    keys = newKeys;
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldCounts[old] != 0) {
        int slot = slotOf(oldKeys[old]);
        keys[slot] = oldKeys[old];
        counts[slot] = oldCounts[old];
      }
    }
  }
}
