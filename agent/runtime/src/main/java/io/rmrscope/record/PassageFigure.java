package io.rmrscope.record;

import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import java.util.List;

/**
 * One figure of the passages, and its buckets. The buckets of all figures are keys of one table.
 * Small values have a bucket each, and each doubling above those has a fixed number.
 *
 * @param index tells this one's keys from the others'
 * @param exactBits values of up to this many bits are exact
 * @param stepBits each doubling above those has two to the power of this many buckets
 * @param digits the significant digits of the report's histogram
 */
record PassageFigure(int index, int exactBits, int stepBits, int digits) {
  static final PassageFigure WAIT = new PassageFigure(0, 8, 6, LockReport.TIME_DIGITS);
  static final PassageFigure HOLD = new PassageFigure(1, 8, 6, LockReport.TIME_DIGITS);
  static final PassageFigure DSM = new PassageFigure(2, 11, 10, LockReport.RMR_DIGITS);
  static final PassageFigure CC = new PassageFigure(3, 11, 10, LockReport.RMR_DIGITS);
  static final PassageFigure LINE = new PassageFigure(4, 11, 10, LockReport.RMR_DIGITS);

  static final List<PassageFigure> ALL = List.of(WAIT, HOLD, DSM, CC, LINE);

  /** About 13 days in nanoseconds. Only a clock that stepped gives more. */
  private static final long MAX_VALUE = 1L << 50;

  private static final int COARSE_STEP_BITS = 6;
  private static final int BUCKET_BITS = 15;

  static PassageFigure of(Model model) {
    return switch (model) {
      case DSM -> DSM;
      case CC -> CC;
      case LINE -> LINE;
    };
  }

  int keyOf(long value) {
    long bounded = Math.min(value, MAX_VALUE);
    int bits = Long.SIZE - Long.numberOfLeadingZeros(bounded);
    if (bits <= exactBits) {
      return index << BUCKET_BITS | (int) bounded;
    }
    int step = (int) (bounded >>> (bits - 1 - stepBits)) - (1 << stepBits);
    int bucket = (1 << exactBits) + ((bits - 1 - exactBits) << stepBits) + step;
    return index << BUCKET_BITS | Math.min(bucket, (1 << BUCKET_BITS) - 1);
  }

  /** Uses 64 buckets of each doubling at most, which keeps the entry of a spinning lock small. */
  int coarseKeyOf(long value) {
    if (value < 1L << exactBits) {
      return keyOf(value);
    }
    long width = Long.highestOneBit(value) >> COARSE_STEP_BITS;
    return keyOf((value & -width) + width / 2);
  }

  boolean owns(int key) {
    return key >>> BUCKET_BITS == index;
  }

  /** The middle of a bucket, rounded up. */
  long valueOf(int key) {
    int above = (key & ((1 << BUCKET_BITS) - 1)) - (1 << exactBits);
    if (above < 0) {
      return above + (1L << exactBits);
    }
    int widthBits = exactBits + (above >> stepBits) - stepBits;
    long step = (1L << stepBits) + (above & ((1 << stepBits) - 1));
    return (step << widthBits) + (1L << (widthBits - 1));
  }

  /** {@code words} are those of a {@link HashedCounts}, in the order of their keys. */
  Histogram toHistogram(long[] words) {
    Histogram.Builder values = new Histogram.Builder(digits);
    for (long word : words) {
      int key = HashedCounts.keyOf(word);
      if (owns(key)) {
        values.add(valueOf(key), HashedCounts.countOf(word));
      }
    }
    return values.build();
  }
}
