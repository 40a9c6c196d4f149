package io.rmrscope.compare;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/** One side's mean of one metric with the variance of that mean, on the analysed scale. */
record Estimate(double mean, Variance variance) {

  /**
   * Estimates from at least one run.
   *
   * @param others the other side's runs, whose spread is a floor where this side has too few
   */
  static Estimate of(Metric metric, List<Observation> runs, List<Observation> others) {
    int n = runs.size();
    double mean = StatUtils.mean(scaled(metric, runs));
    double between = StatUtils.variance(scaled(metric, runs));
    if (n >= Rules.MIN_RUNS) {
      return new Estimate(mean, new Variance(between, n - 1).over(n));
    }
    Variance assumed = Variance.known(0);
    for (Observation run : runs) {
      assumed = assumed.plus(run.drift().plus(Variance.known(run.assumed())).over(n));
    }
    // An RMR count's noise belongs to its algorithm. That of the rest belongs to the machine.
    if (metric.isRatio() && others.size() > 1) {
      between = Math.max(between, StatUtils.variance(scaled(metric, others)));
    }
    double freedom = Math.min(assumed.freedom(), Math.max(2, n + others.size() - 2));
    return new Estimate(
        mean, (between > assumed.value() ? new Variance(between, freedom) : assumed).over(n));
  }

  /** The mean of the runs in the metric's unit, or NaN where there is none. */
  static double value(Metric metric, List<Observation> runs) {
    return metric.fromScale(StatUtils.mean(scaled(metric, runs)));
  }

  private static double[] scaled(Metric metric, List<Observation> runs) {
    return runs.stream().mapToDouble(run -> metric.toScale(run.value())).toArray();
  }
}
