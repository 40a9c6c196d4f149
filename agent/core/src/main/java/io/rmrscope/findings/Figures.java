package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Units;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/** Sums and phrases that several rules use. */
final class Figures {
  private Figures() {}

  /** The sum of the values that are at least {@code floor}. */
  static double sumFrom(Histogram values, long floor) {
    double sum = 0;
    for (HistogramIterationValue step : values.recordedValues()) {
      long value = values.medianEquivalentValue(step.getValueIteratedTo());
      sum += value >= floor ? (double) value * step.getCountAtValueIteratedTo() : 0;
    }
    return sum;
  }

  static String waits(LockReport lock) {
    Histogram waits = lock.waitNanos();
    long longest = Math.max(waits.getMaxValue(), lock.stalls().maxNanos());
    if (waits.getTotalCount() == 0) {
      return "The longest wait was " + Units.nanos(longest) + ".";
    }
    return "The median wait was %s, the 99th percentile %s and the longest %s."
        .formatted(
            Units.nanos(waits.getValueAtPercentile(50)),
            Units.nanos(waits.getValueAtPercentile(99)),
            Units.nanos(longest));
  }
}
