package io.rmrscope.report;

import java.util.List;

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
    Histogram.Builder scaled = new Histogram.Builder(values.getNumberOfSignificantValueDigits());
    long upToHere = 0;
    for (Histogram.Slots slot = values.slots(); slot.next(); ) {
      upToHere += slot.count();
      // Rounding the running total keeps the errors of the slots from adding up.
      scaled.add(slot.low(), Math.round(weight * (double) upToHere) - scaled.total());
    }
    return scaled.build();
  }

  /**
   * Kish's effective sample size of these entries' traced passages taken together: the square of
   * the sum of the weights over the sum of their squares.
   */
  public static double effectiveTraced(List<LockReport> locks) {
    double weights = locks.stream().mapToDouble(Weights::sum).sum();
    double squares = locks.stream().mapToDouble(Weights::sumOfSquares).sum();
    long traced = LockMerge.sum(locks, lock -> lock.counts().traced());
    return kish(weights, squares, (double) traced);
  }

  /** The same, of the passages that one entry gained between two reports of a run. */
  public static double effectiveTracedSince(LockReport then, LockReport now) {
    long traced = Math.max(0, now.counts().traced() - then.counts().traced());
    return kish(sum(now) - sum(then), sumOfSquares(now) - sumOfSquares(then), (double) traced);
  }

  /**
   * From the sum of the weights and that of their squares. It is never more than {@code traced}.
   */
  public static double kish(double weights, double squares, double traced) {
    if (squares <= 0) {
      return traced;
    }
    // Rounded, so that a sample of 30 does not come back as 29.999 and miss a threshold.
    return Math.min(traced, Math.rint(1e6 * weights * (weights / squares)) / 1e6);
  }

  static double sum(LockReport lock) {
    LockReport.Counts counts = lock.counts();
    return lock.samples() == 0 ? 0 : (double) Math.max(counts.acquisitions(), counts.traced());
  }

  static double sumOfSquares(LockReport lock) {
    return lock.samples() == 0 ? 0 : sum(lock) * (sum(lock) / lock.samples());
  }
}
