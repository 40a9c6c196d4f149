package io.rmrscope.report;

import java.util.Arrays;
import org.HdrHistogram.AbstractHistogram;
import org.HdrHistogram.HistogramIterationValue;
import org.jspecify.annotations.Nullable;

/**
 * An immutable histogram with HdrHistogram's slots, and that library's answers under its names.
 *
 * <p>It keeps only the slots in use, in a few bytes each. A report has thousands of histograms, and
 * each of the library's is either an array of every slot or a tree that is slow to fill and read.
 */
public final class Histogram {
  private final int digits;

  /** Values of up to this many bits have a slot each. Each doubling above has half as many. */
  private final int exactBits;

  /** For each slot in use, from the lowest: its distance from the last one, then its count. */
  private final byte[] bytes;

  private final long total;
  private final long min;
  private final long max;
  private final double sum;

  /** The highest trackable value that the encoding states, so that it is written as it was read. */
  private final long range;

  private Histogram(Builder built) {
    digits = built.digits;
    exactBits = built.exactBits;
    bytes = built.out.toBytes();
    total = built.total;
    min = built.min;
    max = built.low + widthAt(built.low, exactBits) - 1;
    sum = built.sum;
    range = built.range != 0 ? built.range : Math.max(2, max);
  }

  /** With no values, and this many significant digits. */
  public static Histogram empty(int digits) {
    return new Builder(digits).build();
  }

  public static Histogram of(AbstractHistogram library) {
    Builder all = new Builder(library.getNumberOfSignificantValueDigits());
    for (HistogramIterationValue step : library.recordedValues()) {
      all.add(step.getValueIteratedTo(), step.getCountAtValueIteratedTo());
    }
    // A coarser scale than ours holds values beyond its stated range.
    all.range = library.getLowestDiscernibleValue() == 1 ? library.getHighestTrackableValue() : 0;
    return all.build();
  }

  /** A copy for the library's encoders. */
  public org.HdrHistogram.Histogram toLibrary() {
    // It must not have to grow: that formats a message, and so fixes the JDK's locale providers.
    var library = new org.HdrHistogram.Histogram(range, digits);
    for (Slots slot = slots(); slot.next(); ) {
      library.recordValueWithCount(slot.low(), slot.count());
    }
    return library;
  }

  public Slots slots() {
    return new Slots();
  }

  public int getNumberOfSignificantValueDigits() {
    return digits;
  }

  public long getTotalCount() {
    return total;
  }

  public long getMinValue() {
    return min;
  }

  public long getMaxValue() {
    return max;
  }

  public double getMean() {
    return total == 0 ? 0 : sum / (double) total;
  }

  public double getStdDeviation() {
    double mean = getMean();
    double squares = 0;
    for (Slots slot = slots(); slot.next(); ) {
      double deviation = (double) slot.middle() - mean;
      squares += deviation * deviation * (double) slot.count();
    }
    return total == 0 ? 0 : Math.sqrt(squares / (double) total);
  }

  /** {@code percentile} is from 0 to 100. */
  public long getValueAtPercentile(double percentile) {
    return getValuesAtPercentiles(percentile)[0];
  }

  /** The percentiles must be in ascending order. */
  public long[] getValuesAtPercentiles(double... percentiles) {
    long[] values = new long[percentiles.length];
    Slots slot = slots();
    long upToHere = 0;
    for (int i = 0; i < values.length; i++) {
      double share = Math.min(Math.max(Math.nextDown(percentiles[i]), 0), 100);
      long rank = Math.max(1, (long) Math.ceil(share * (double) total / 100));
      while (upToHere < rank && slot.next()) {
        upToHere += slot.count();
      }
      values[i] = percentiles[i] == 0 ? slot.low() : slot.high();
    }
    return values;
  }

  public long getCountAtValue(long value) {
    return getCountBetweenValues(value, value);
  }

  /** The count of the slots from that of {@code low} to that of {@code high}, both included. */
  public long getCountBetweenValues(long low, long high) {
    long count = 0;
    for (Slots slot = slots(); low <= max && slot.next() && slot.low() <= high; ) {
      count += slot.high() >= low ? slot.count() : 0;
    }
    return count;
  }

  /** The sum, at the finer of the two precisions. */
  public Histogram plus(Histogram other) {
    if (digits == other.digits && (total == 0 || other.total == 0)) {
      return total == 0 ? other : this;
    }
    Builder both = new Builder(Math.max(digits, other.digits));
    Slots mine = slots();
    Slots theirs = other.slots();
    boolean iHaveMore = mine.next();
    boolean theyHaveMore = theirs.next();
    while (iHaveMore || theyHaveMore) {
      boolean takeMine = iHaveMore && (!theyHaveMore || mine.low() <= theirs.low());
      Slots lowest = takeMine ? mine : theirs;
      both.add(lowest.low(), lowest.count());
      boolean more = lowest.next();
      iHaveMore = takeMine ? more : iHaveMore;
      theyHaveMore = takeMine ? theyHaveMore : more;
    }
    return both.build();
  }

  /** What each slot has gained since {@code earlier}. One that has lost has gained nothing. */
  public Histogram since(Histogram earlier) {
    Builder gained = new Builder(digits);
    Slots then = earlier.slots();
    boolean more = then.next();
    for (Slots now = slots(); now.next(); ) {
      long before = 0;
      for (; more && then.low() <= now.high(); more = then.next()) {
        before += then.low() >= now.low() ? then.count() : 0;
      }
      gained.add(now.low(), Math.max(0, now.count() - before));
    }
    return gained.build();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Histogram that
        && digits == that.digits
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return total + " values from " + min + " to " + max;
  }

  /** Values up to twice ten to the power of {@code digits} need a slot each. */
  static int exactBits(int digits) {
    long exact = 2;
    for (int i = 0; i < digits; i++) {
      exact *= 10;
    }
    return Long.SIZE - Long.numberOfLeadingZeros(exact - 1);
  }

  private static long widthAt(long value, int exactBits) {
    return 1L << Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(value) - exactBits);
  }

  /** A cursor over the slots in use, lowest first. It starts before the first. */
  public final class Slots {
    private final Varints.Reader in = new Varints.Reader(bytes, 0);
    private long low;
    private long count;

    private Slots() {}

    /** Moves on, or returns false and stays at the last slot. */
    public boolean next() {
      if (!in.hasNext()) {
        return false;
      }
      low += in.next();
      count = in.next();
      return true;
    }

    public long low() {
      return low;
    }

    public long middle() {
      return low + widthAt(low, exactBits) / 2;
    }

    public long high() {
      return low + widthAt(low, exactBits) - 1;
    }

    public long count() {
      return count;
    }
  }

  /** Takes values in ascending order. */
  public static final class Builder {
    private final int digits;
    private final int exactBits;
    private final Varints.Writer out = new Varints.Writer(new byte[0], 32);
    private long total;
    private long min;
    private double sum;
    private long range;

    /** The slot that is being filled, and the one before it. */
    private long low;

    private long count;
    private long lastWritten;

    public Builder(int digits) {
      this.digits = digits;
      exactBits = exactBits(digits);
    }

    /** Throws {@link ArithmeticException} if the total count overflows. */
    public void add(long value, long times) {
      if (times == 0) {
        return;
      }
      long slot = value & -widthAt(value, exactBits);
      if (slot < low || times < 0) {
        throw new IllegalArgumentException(times + " of " + value + " after " + low);
      } else if (slot != low) {
        endSlot();
      }
      min = total == 0 ? slot : min;
      total = Math.addExact(total, times);
      low = slot;
      count += times;
    }

    public long total() {
      return total;
    }

    public Histogram build() {
      endSlot();
      return new Histogram(this);
    }

    private void endSlot() {
      if (count > 0) {
        out.write(low - lastWritten, count);
        long middle = low + widthAt(low, exactBits) / 2;
        sum += (double) middle * (double) count;
        lastWritten = low;
        count = 0;
      }
    }
  }
}
