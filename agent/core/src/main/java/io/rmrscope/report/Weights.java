package io.rmrscope.report;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;

/** Puts entries on one scale, on which a histogram counts acquisitions and not samples. */
public final class Weights {
  private Weights() {}

  /** One of {@code lock}'s histograms, scaled to its acquisitions unless it is weighted already. */
  public static Histogram weighted(LockReport lock, Histogram values) {
    long samples = values.getTotalCount();
    if (lock.effectiveTraced() != null || samples == 0 || samples >= lock.counts().acquisitions()) {
      return values;
    }
    double weight = (double) lock.counts().acquisitions() / (double) samples;
    Histogram scaled = new Histogram(values.getNumberOfSignificantValueDigits());
    for (HistogramIterationValue step : values.recordedValues()) {
      // Rounding the running total keeps the errors of the steps from adding up.
      long upToHere = Math.round(weight * (double) step.getTotalCountToThisValue());
      scaled.recordValueWithCount(step.getValueIteratedTo(), upToHere - scaled.getTotalCount());
    }
    return scaled;
  }

  /**
   * Kish's effective sample size of these entries' traced passages taken together: the square of
   * the sum of the weights over the sum of their squares.
   */
  public static double effectiveTraced(List<LockReport> locks) {
    double weights = 0;
    double squares = 0;
    long traced = 0;
    for (LockReport lock : locks) {
      if (lock.samples() > 0) {
        double weight = (double) Math.max(lock.counts().acquisitions(), lock.counts().traced());
        weights += weight;
        squares += weight * (weight / lock.samples());
        traced += lock.counts().traced();
      }
    }
    return squares == 0 ? 0 : Math.min((double) traced, weights * (weights / squares));
  }
}
