package io.rmrscope.record;

import io.rmrscope.report.ListedHistogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Steps;
import java.util.List;
import org.HdrHistogram.Histogram;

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

  static final List<PassageFigure> ALL = List.of(WAIT, HOLD, DSM, CC);

  /** About 13 days in nanoseconds. Only a clock that stepped gives more. */
  private static final long MAX_VALUE = 1L << 50;

  private static final int COARSE_STEP_BITS = 6;
  private static final int BUCKET_BITS = 15;

  static PassageFigure of(Model model) {
    return switch (model) {
      case DSM -> DSM;
      case CC -> CC;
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

  /** Packed, because most entries have few distinct values and there may be a thousand entries. */
  Histogram toHistogram(PackedCounts buckets) {
    return ListedHistogram.of(() -> stepsOf(buckets), digits);
  }

  private Steps stepsOf(PackedCounts buckets) {
    Steps steps = new Steps();
    buckets.forEach(
        (key, count) -> {
          if (owns(key)) {
            steps.add(valueOf(key), count);
          }
        });
    return steps;
  }

  /** The values at the given percentiles, as the histogram would give them. Zeros if empty. */
  long[] percentiles(PackedCounts buckets, int... percents) {
    long total = countIn(buckets);
    long[] values = new long[percents.length];
    long[] below = {0};
    buckets.forEach(
        (key, count) -> {
          for (int i = 0; owns(key) && i < percents.length; i++) {
            values[i] = 100 * below[0] < percents[i] * total ? topOf(key) : values[i];
          }
          below[0] += owns(key) ? count : 0;
        });
    return values;
  }

  long countIn(PackedCounts buckets) {
    long[] total = {0};
    buckets.forEach((key, count) -> total[0] += owns(key) ? count : 0);
    return total[0];
  }

  private long topOf(int key) {
    long middle = valueOf(key);
    return middle < 1L << exactBits ? middle : middle + Long.lowestOneBit(middle) - 1;
  }
}
