package io.rmrscope.record;

/**
 * The RMR counts of an account's latest traced passages, which its untraced ones borrow in turn.
 * That gives each window the weight of the acquisitions that follow it. A passage that met another
 * thread borrows from those that did, since tracing changes how many meet.
 *
 * <p>Any thread reads and writes it without order. A race repeats or skips a passage.
 */
final class RecentRmrs {
  static final long NONE = -1;

  private static final int SIZE = 24;

  /** The uncontended passages, then the contended ones. Each has its two counts in one word. */
  private final long[] words = new long[2 * SIZE];

  private final int[] filled = new int[2];
  private final int[] nextAdded = new int[2];
  private final int[] nextLent = new int[2];

  void add(boolean contended, long dsm, long cc) {
    int kind = contended ? 1 : 0;
    int at = nextAdded[kind];
    words[kind * SIZE + at] =
        Math.min(dsm, Integer.MAX_VALUE) << Integer.SIZE | Math.min(cc, Integer.MAX_VALUE);
    nextAdded[kind] = (at + 1) % SIZE;
    filled[kind] = Math.max(filled[kind], at + 1);
  }

  /** A word for {@link #dsmOf} and {@link #ccOf}, or {@link #NONE} before anything was traced. */
  long borrow(boolean contended) {
    int kind = filled[1] > 0 && (contended || filled[0] == 0) ? 1 : 0;
    int count = filled[kind];
    if (count == 0) {
      return NONE;
    }
    int at = (nextLent[kind] + 1) % count;
    nextLent[kind] = at;
    return words[kind * SIZE + at];
  }

  static long dsmOf(long word) {
    return word >>> Integer.SIZE;
  }

  static long ccOf(long word) {
    return word & Integer.MAX_VALUE;
  }
}
