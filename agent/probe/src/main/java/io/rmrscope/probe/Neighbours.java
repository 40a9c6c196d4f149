package io.rmrscope.probe;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;

/**
 * The locks whose variables share a cache line with one lock's. In sampled mode they are traced in
 * the same window, or neither would be seen to take the line from the other.
 *
 * <p>Any thread replaces a lock's list, without order. A link that is lost is made again the next
 * time that the line changes hands.
 */
final class Neighbours {
  static final LockState[] NONE = {};

  /** A line of 64 bytes has room for sixteen locks of one {@code int}. */
  private static final int MAX = 15;

  private Neighbours() {}

  @DontInline
  static void link(LockState one, LockState other) {
    add(one, other);
    add(other, one);
  }

  /** For a lock that has moved or died. A neighbour drops a dead one when it gains another. */
  static void forget(LockState lock) {
    if (lock.neighbours != NONE) {
      lock.neighbours = NONE;
    }
  }

  /** False if a neighbour may have used the line unseen. */
  static boolean areTraced(LockState lock) {
    for (LockState neighbour : lock.neighbours) {
      if (neighbour.throttled) {
        return false;
      }
    }
    return true;
  }

  private static void add(LockState lock, LockState neighbour) {
    LockState[] known = lock.neighbours;
    int place = known.length;
    for (int i = 0; i < known.length; i++) {
      if (known[i] == neighbour) {
        return;
      } else if (known[i].isRemoved()) {
        place = i;
      }
    }
    if (place < MAX && !lock.isRemoved() && !neighbour.isRemoved()) {
      LockState[] more = Arrays.copyOf(known, Math.max(known.length, place + 1));
      more[place] = neighbour;
      lock.neighbours = more;
    }
  }
}
