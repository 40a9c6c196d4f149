package io.rmrscope.compare;

import org.jspecify.annotations.Nullable;

/**
 * One metric of one lock, from side A to side B.
 *
 * @param a NaN where the side has no value
 * @param b NaN where the side has no value
 * @param interval null where nothing could be tested
 * @param reason why the data is not enough, or where a verdict from the tail comes from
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
    boolean worseRuledOut,
    boolean fromTail) {

  /** B / A - 1 for times and throughput, and B - A for RMRs and fairness. */
  public record Interval(double estimate, double low, double high) {}
}
