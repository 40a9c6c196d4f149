package io.rmrscope.report;

import java.util.function.Supplier;
import org.HdrHistogram.PackedHistogram;

/**
 * A packed histogram that can list the slots that it uses. The library's own queries look up every
 * slot in a tree, which made most of the cost of a report with many entries. It must not be
 * changed.
 */
@SuppressWarnings("serial") // It is never serialized.
public final class ListedHistogram extends PackedHistogram {
  /** Kept in place of the steps, which take ten times the room. */
  private final Supplier<Steps> source;

  private ListedHistogram(Supplier<Steps> source, long largest, int digits) {
    super(largest, digits);
    this.source = source;
  }

  /** {@code source} gives the same steps each time. */
  public static ListedHistogram of(Supplier<Steps> source, int digits) {
    Steps steps = source.get();
    // One that has to grow formats a message, which has the JDK read java.locale.providers for
    // good.
    long largest = Math.max(2, steps.size() == 0 ? 0 : steps.value(steps.size() - 1));
    ListedHistogram histogram = new ListedHistogram(source, largest, digits);
    histogram.setAutoResize(true);
    for (int i = 0; i < steps.size(); i++) {
      histogram.recordValueWithCount(steps.value(i), steps.count(i));
    }
    return histogram;
  }

  Steps steps() {
    return source.get();
  }

  @Override
  public long getValueAtPercentile(double percentile) {
    double share = Math.min(Math.max(Math.nextDown(percentile), 0), 100);
    long left = Math.max(1, (long) Math.ceil(share * (double) getTotalCount() / 100));
    Steps steps = steps();
    for (int i = 0; i < steps.size(); i++) {
      left -= steps.count(i);
      if (left <= 0) {
        long value = steps.value(i);
        return percentile == 0 ? lowestEquivalentValue(value) : highestEquivalentValue(value);
      }
    }
    return 0;
  }

  @Override
  public double getMean() {
    Steps steps = steps();
    double sum = 0;
    for (int i = 0; i < steps.size(); i++) {
      sum += (double) medianEquivalentValue(steps.value(i)) * (double) steps.count(i);
    }
    return steps.size() == 0 ? 0 : sum / (double) getTotalCount();
  }
}
