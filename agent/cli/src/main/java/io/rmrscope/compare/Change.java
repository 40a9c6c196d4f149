package io.rmrscope.compare;

import org.jspecify.annotations.Nullable;

/**
 * One metric of one lock, from side A to side B.
 *
 * @param a NaN where the side has no value
 * @param b NaN where the side has no value
 * @param interval null where nothing could be tested
 * @param reason why the data is not enough, or where a verdict from the tail comes from
 * @param shortfall what would settle an open verdict; null where that is unknown or out of reach
 * @param worseRuledOut whether a worsening as large as the resolution is ruled out
 * @param fromTail whether the median did not change, and the verdict is that of the long holds
 */
public record Change(
    Metric metric,
    double a,
    double b,
    @Nullable Interval interval,
    Verdict verdict,
    @Nullable String reason,
    @Nullable Shortfall shortfall,
    boolean worseRuledOut,
    boolean fromTail) {

  /** B / A - 1 for times and throughput, and B - A for RMRs and fairness. */
  public record Interval(double estimate, double low, double high) {}

  boolean differs() {
    return verdict == Verdict.BETTER || verdict == Verdict.WORSE;
  }

  boolean isOpen() {
    return verdict == Verdict.NOT_ENOUGH_DATA;
  }

  /** The same, where more data would not settle an open verdict. */
  Change outOfReach(String why) {
    return !isOpen() || interval == null
        ? this
        : new Change(metric, a, b, interval, verdict, why, null, worseRuledOut, fromTail);
  }

  /** The estimate, signed so that more is better, or 0 where there is none. */
  double gain() {
    return interval == null ? 0 : metric.higherIsBetter() ? interval.estimate : -interval.estimate;
  }
}
