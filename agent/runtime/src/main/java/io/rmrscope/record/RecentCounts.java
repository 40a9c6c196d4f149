package io.rmrscope.record;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The counts of a recorder's latest traced passages, a word each, which its untraced ones borrow in
 * turn. That gives each window the weight of the acquisitions that follow it. A passage that met
 * another thread borrows from those that did, since tracing changes how many meet.
 *
 * <p>Any thread reads and writes it without order. A race repeats or skips a passage.
 */
final class RecentCounts {
  static final long NONE = -1;

  /** The counts of a lock that one thread has to itself never vary, and need only one word. */
  private static final class Ring {
    private static final int SIZE = 24;

    private final long first;
    private volatile long @Nullable [] words;
    private int filled = 1;
    private int nextAdded = 1;
    private int nextLent;

    Ring(long first) {
      this.first = first;
    }

    void add(long word) {
      long[] kept = words;
      if (kept == null && word != first) {
        kept = new long[SIZE];
        Arrays.fill(kept, first);
        words = kept;
      }
      int at = nextAdded;
      if (kept != null) {
        kept[at] = word;
      }
      nextAdded = (at + 1) % SIZE;
      filled = Math.max(filled, at + 1);
    }

    long next() {
      long[] kept = words;
      int at = (nextLent + 1) % Math.max(1, filled);
      nextLent = at;
      return kept == null ? first : kept[at];
    }
  }

  private volatile @Nullable Ring uncontended;
  private volatile @Nullable Ring contended;

  void add(boolean metAnother, long word) {
    Ring ring = metAnother ? contended : uncontended;
    if (ring != null) {
      ring.add(word);
    } else if (metAnother) {
      contended = new Ring(word);
    } else {
      uncontended = new Ring(word);
    }
  }

  /** A word, or {@link #NONE} before anything was traced. */
  long borrow(boolean metAnother) {
    Ring ring = metAnother ? contended : uncontended;
    if (ring == null) {
      ring = metAnother ? uncontended : contended;
    }
    return ring == null ? NONE : ring.next();
  }
}
