package io.rmrscope.probe;

import java.util.Arrays;

/** Accesses by variable, over any number of passages. Not thread-safe. */
public final class AccessCounts {
  /** The columns of a row of {@link #counts}. */
  public static final int READS = 0;

  public static final int WRITES = 1;
  public static final int DSM = 2;
  public static final int CC = 3;
  public static final int LINE = 4;
  public static final int INFERRED = 5;

  /** The reads of a variable that another thread has read too, and likewise the writes. */
  public static final int LATER_READERS = 6;

  public static final int LATER_WRITERS = 7;
  public static final int COLUMNS = 8;

  /** The variables touched, each with the row of the same index in {@link #counts}. */
  public int[] variables = new int[4];

  public long[] counts = new long[4 * COLUMNS];
  public int size;

  public long unresolved;

  public void clear() {
    size = 0;
    unresolved = 0;
  }

  /** {@code flags} are those of a word of an {@link AccessLog}. */
  void add(int variable, int flags, long times) {
    int row = rowOf(variable) * COLUMNS;
    int write = flags & 1;
    long[] counts = this.counts;
    counts[row + READS + write] += times;
    counts[row + DSM] += (flags >> AccessLog.DSM_BIT & 1) * times;
    counts[row + CC] += (flags >> AccessLog.CC_BIT & 1) * times;
    counts[row + LINE] += (flags >> AccessLog.LINE_BIT & 1) * times;
    counts[row + INFERRED] += (flags >> AccessLog.INFERRED_BIT & 1) * times;
    counts[row + LATER_READERS + write] += (flags >> AccessLog.SEVERAL_BIT & 1) * times;
  }

  public void addAll(AccessCounts other, long times) {
    for (int i = 0; i < other.size; i++) {
      int row = rowOf(other.variables[i]) * COLUMNS;
      for (int column = 0; column < COLUMNS; column++) {
        counts[row + column] += other.counts[i * COLUMNS + column] * times;
      }
    }
    unresolved += other.unresolved * times;
  }

  private int rowOf(int variable) {
    int[] variables = this.variables;
    for (int i = 0; i < size; i++) {
      if (variables[i] == variable) {
        return i;
      }
    }
    if (size == variables.length) {
      counts = Arrays.copyOf(counts, 2 * size * COLUMNS);
      this.variables = Arrays.copyOf(variables, 2 * size);
    }
    this.variables[size] = variable;
    int row = size * COLUMNS;
    Arrays.fill(counts, row, row + COLUMNS, 0);
    return size++;
  }
}
