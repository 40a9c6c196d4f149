package io.rmrscope.probe;

import java.util.Arrays;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** One variable in the {@code cc} model: the nodes whose caches hold a valid copy of it. */
final class VariableCopies {
  /** Past this many readers of one value, half are forgotten, and their next read is remote. */
  private static final int MAX_SHARERS = 1024;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long COPIES = U.objectFieldOffset(VariableCopies.class, "copies");

  /** The field's number, or the element's index. */
  final int key;

  /** The owner of a static field. Other variables have their object's. */
  final @Nullable Actor owner;

  /** The next field of the same object. */
  final @Nullable VariableCopies next;

  /** Null for no copy, a {@link Node} for one, or a sorted, immutable array of node ids. */
  private volatile @Nullable Object copies;

  VariableCopies(
      int key, @Nullable Node home, @Nullable Actor owner, @Nullable VariableCopies next) {
    this.key = key;
    this.copies = home;
    this.owner = owner;
    this.next = next;
  }

  /** Leaves {@code node} with the only copy. Returns 1 if the write is remote, else 0. */
  int write(Node node) {
    return copies == node || U.getAndSetReference(this, COPIES, node) == node ? 0 : 1;
  }

  /** Leaves {@code node} with a copy. Returns 1 if the read is remote, else 0. */
  int read(Node node) {
    while (true) {
      Object seen = copies;
      if (seen == node || (seen instanceof int[] ids && Arrays.binarySearch(ids, node.id) >= 0)) {
        return 0;
      }
      if (U.compareAndSetReference(this, COPIES, seen, with(seen, node))) {
        return 1;
      }
    }
  }

  private static Object with(@Nullable Object copies, Node node) {
    if (copies == null) {
      return node;
    }
    if (copies instanceof Node only) {
      return new int[] {Math.min(only.id, node.id), Math.max(only.id, node.id)};
    }
    int[] ids = (int[]) copies;
    if (ids.length == MAX_SHARERS) {
      ids = Arrays.copyOfRange(ids, MAX_SHARERS / 2, MAX_SHARERS);
    }
    int at = -Arrays.binarySearch(ids, node.id) - 1;
    int[] more = Arrays.copyOf(ids, ids.length + 1);
    System.arraycopy(ids, at, more, at + 1, ids.length - at);
    more[at] = node.id;
    return more;
  }
}
