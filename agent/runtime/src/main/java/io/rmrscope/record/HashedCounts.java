package io.rmrscope.record;

import java.util.Arrays;

/** Counts by small key, a word for each, that are quick to add to. Not thread-safe. */
final class HashedCounts {
  static final int MAX_KEY = (1 << 18) - 1;

  private static final int COUNT_BITS = 45;
  private static final long[] NONE = {};

  /** Each holds a key above a count, or is 0. */
  private long[] words = NONE;

  private int size;

  /** {@code count} is not negative. */
  void add(int key, long count) {
    addIfRoom(key, count, Integer.MAX_VALUE);
  }

  /** Returns false, and adds nothing, if that would make more than {@code maxKeys} keys. */
  boolean addIfRoom(int key, long count, int maxKeys) {
    if (count == 0) {
      return true;
    }
    if (4 * size >= 3 * words.length) {
      grow();
    }
    int slot = slotOf(key);
    if (words[slot] == 0) {
      if (size >= maxKeys) {
        return false;
      }
      words[slot] = (long) key << COUNT_BITS;
      size++;
    }
    words[slot] += count;
    return true;
  }

  /** The words in the order of their keys. */
  long[] sorted() {
    long[] sorted = words.clone();
    Arrays.sort(sorted);
    return Arrays.copyOfRange(sorted, sorted.length - size, sorted.length);
  }

  static int keyOf(long word) {
    return (int) (word >>> COUNT_BITS);
  }

  static long countOf(long word) {
    return word & ((1L << COUNT_BITS) - 1);
  }

  int size() {
    return size;
  }

  /** Jain's index of the counts: 1 if they are equal, and 1/size if one has nearly all. */
  double evenness() {
    double sum = 0;
    double squares = 0;
    for (long word : words) {
      double count = (double) countOf(word);
      sum += count;
      squares += count * count;
    }
    return size == 0 ? 1 : sum * sum / (size * squares);
  }

  private int slotOf(int key) {
    int slot = ((key * 0x9e3779b9) >>> 12) & (words.length - 1);
    while (words[slot] != 0 && keyOf(words[slot]) != key) {
      slot = (slot + 1) & (words.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] old = words;
    words = new long[Math.max(4, 2 * old.length)];
    for (long word : old) {
      if (word != 0) {
        words[slotOf(keyOf(word))] = word;
      }
    }
  }
}
