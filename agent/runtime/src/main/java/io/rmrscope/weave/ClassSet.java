package io.rmrscope.weave;

/**
 * A set of classes in a few bytes each, which holds none of them alive. It knows a class by its
 * identity hash, so about one in 100,000 passes for a member of a set of 20,000.
 */
final class ClassSet {
  private final int[] hashes;

  /** Has room for {@code capacity} classes, and must not be given more. */
  ClassSet(int capacity) {
    hashes = new int[2 * capacity + 1];
  }

  void add(Class<?> type) {
    hashes[slotOf(type)] = System.identityHashCode(type);
  }

  boolean contains(Class<?> type) {
    return hashes[slotOf(type)] != 0;
  }

  private int slotOf(Class<?> type) {
    int hash = System.identityHashCode(type);
    int slot = Math.floorMod(hash, hashes.length);
    while (hashes[slot] != 0 && hashes[slot] != hash) {
      slot = (slot + 1) % hashes.length;
    }
    return slot;
  }
}
