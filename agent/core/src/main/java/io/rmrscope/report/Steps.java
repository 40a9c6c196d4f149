package io.rmrscope.report;

import java.util.Arrays;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/** The slots of a histogram that have a count, lowest first. */
public final class Steps {
  private long[] values = new long[4];
  private long[] counts = new long[4];
  private int size;

  /** It is quick for a {@link ListedHistogram}. Any other is gone through slot by slot. */
  public static Steps of(Histogram histogram) {
    if (histogram instanceof ListedHistogram listed) {
      return listed.steps();
    }
    Steps steps = new Steps();
    for (HistogramIterationValue step : histogram.recordedValues()) {
      steps.add(step.getValueIteratedTo(), step.getCountAtValueIteratedTo());
    }
    return steps;
  }

  /** Values must come in ascending order. */
  public void add(long value, long count) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
      counts = Arrays.copyOf(counts, 2 * size);
    }
    values[size] = value;
    counts[size++] = count;
  }

  /** How many there are. */
  public int size() {
    return size;
  }

  /** Some value in the slot. */
  public long value(int step) {
    return values[step];
  }

  /** How many values the slot has. */
  public long count(int step) {
    return counts[step];
  }
}
