package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/** The nodes whose write-invalidate caches hold a valid copy of a variable or a cache line. */
class Copies {
  /** A set of readers grows to this many slots. Past that, a new reader can displace an old one. */
  private static final int MAX_SLOTS = 2048;

  private static final int FIRST_SLOTS = 4;
  private static final int TRIES = 8;
  private static final int FULL = -1;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long COPIES = U.objectFieldOffset(Copies.class, "copies");

  /**
   * Null for no copy, a {@link Node} for one, or a hash set of the nodes' keys, with 0 for none.
   */
  private volatile @Nullable Object copies;

  Copies(@Nullable Node home) {
    copies = home;
  }

  /** Starts in the caches that {@code other} is in. */
  Copies(Copies other) {
    Object theirs = other.copies;
    copies = theirs instanceof int[] set ? set.clone() : theirs;
  }

  /** {@code write} is 1 or 0. Returns 1 if the access misses, else 0. */
  final int access(Node node, int write) {
    return write != 0 ? write(node) : read(node);
  }

  /** Leaves {@code node} with the only copy. */
  private int write(Node node) {
    return copies == node || U.getAndSetReference(this, COPIES, node) == node ? 0 : 1;
  }

  /** Leaves {@code node} with a copy. */
  private int read(Node node) {
    while (true) {
      Object seen = copies;
      if (seen == node) {
        return 0;
      }
      int found = seen instanceof int[] set ? add(set, keyOf(node)) : FULL;
      if (found != FULL) {
        return found;
      } else if (U.compareAndSetReference(this, COPIES, seen, with(seen, node))) {
        return 1;
      }
    }
  }

  /**
   * Returns 0 if the key was there, 1 if it is now, or {@link #FULL}. A key that goes in while
   * another thread copies the set is lost, and that node's next read is remote.
   */
  private static int add(int[] set, int key) {
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int slot = (key + attempt) & (set.length - 1);
      int other = set[slot];
      if (other == key) {
        return 0;
      } else if (other == 0 && U.compareAndSetInt(set, Memory.offsetOfInt(slot), 0, key)) {
        return 1;
      }
    }
    if (set.length < MAX_SLOTS) {
      return FULL;
    }
    set[key & (set.length - 1)] = key;
    return 1;
  }

  @DontInline
  private static Object with(@Nullable Object copies, Node node) {
    if (copies == null) {
      return node;
    }
    int[] old = copies instanceof Node only ? new int[] {keyOf(only)} : (int[]) copies;
    for (int slots = Math.max(FIRST_SLOTS, 2 * old.length); ; slots *= 2) {
      int[] set = new int[slots];
      boolean fits = add(set, keyOf(node)) != FULL;
      for (int key : old) {
        fits &= key == 0 || add(set, key) != FULL;
      }
      if (fits) {
        return set;
      }
    }
  }

  /** Never 0. Threads' nodes count down from -1, and the machine's count up from 0. */
  private static int keyOf(Node node) {
    return node.id < 0 ? node.id : node.id + 1;
  }
}
