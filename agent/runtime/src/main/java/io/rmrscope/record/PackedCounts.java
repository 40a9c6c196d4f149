package io.rmrscope.record;

import io.rmrscope.report.Varints;

/** Counts by key in a few bytes each: the step from the last key, then the count. Immutable. */
final class PackedCounts {
  static final PackedCounts EMPTY = new PackedCounts(new byte[0]);

  private final byte[] bytes;

  /** Takes keys in ascending order. */
  interface Visitor {
    void visit(int key, long count);
  }

  private PackedCounts(byte[] bytes) {
    this.bytes = bytes;
  }

  static PackedCounts of(HashedCounts counts) {
    Varints.Writer out = new Varints.Writer(EMPTY.bytes, 4 * counts.size());
    int last = 0;
    for (long word : counts.sorted()) {
      out.write(HashedCounts.keyOf(word) - last);
      out.write(HashedCounts.countOf(word));
      last = HashedCounts.keyOf(word);
    }
    return new PackedCounts(out.toBytes());
  }

  PackedCounts plus(PackedCounts other) {
    if (bytes.length == 0 || other.bytes.length == 0) {
      return bytes.length == 0 ? other : this;
    }
    Varints.Writer out = new Varints.Writer(EMPTY.bytes, bytes.length + other.bytes.length + 10);
    Cursor mine = new Cursor(bytes);
    Cursor theirs = new Cursor(other.bytes);
    for (int last = 0; mine.key != Cursor.END || theirs.key != Cursor.END; ) {
      int key = Math.min(mine.key, theirs.key);
      out.write(key - last);
      out.write(mine.take(key) + theirs.take(key));
      last = key;
    }
    return new PackedCounts(out.toBytes());
  }

  void forEach(Visitor visitor) {
    for (Cursor cursor = new Cursor(bytes); cursor.key != Cursor.END; ) {
      int key = cursor.key;
      visitor.visit(key, cursor.take(key));
    }
  }

  private static final class Cursor {
    static final int END = Integer.MAX_VALUE;

    private final Varints.Reader in;
    private int key;

    Cursor(byte[] bytes) {
      in = new Varints.Reader(bytes, 0);
      step();
    }

    /** The count of {@code wanted}, which is not beyond the present key. */
    long take(int wanted) {
      if (wanted != key) {
        return 0;
      }
      long count = in.next();
      step();
      return count;
    }

    private void step() {
      key = in.hasNext() ? key + (int) in.next() : END;
    }
  }
}
