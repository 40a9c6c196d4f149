package io.rmrscope.compare;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** A variance with the degrees of freedom of its estimate. */
record Variance(double value, double freedom) {
  /** Student's distribution is the normal one by here. */
  private static final double MAX_FREEDOM = 10_000;

  /** A normal error stays below this many standard deviations four times in five. */
  private static final double FOUR_IN_FIVE = 0.8416;

  /** By degrees of freedom and tail. The search for a shortfall asks for the same few again. */
  private static final Map<List<Double>, Double> QUANTILES = new ConcurrentHashMap<>();

  /** A variance that is given, not estimated. */
  static Variance known(double value) {
    return new Variance(value, MAX_FREEDOM);
  }

  /** The variance of a sum of independent terms, by the Welch-Satterthwaite equation. */
  Variance plus(Variance other) {
    double sum = value + other.value;
    double spread = value * value / freedom + other.value * other.value / other.freedom;
    return spread == 0 ? known(sum) : new Variance(sum, Math.min(MAX_FREEDOM, sum * sum / spread));
  }

  Variance over(double divisor) {
    return new Variance(value / divisor, freedom);
  }

  /** The distance that an error of this variance exceeds upwards with probability {@code tail}. */
  double margin(double tail) {
    return new TDistribution(null, freedom).inverseCumulativeProbability(1 - tail)
        * Math.sqrt(value);
  }

  /** The same, with room for an estimate that has yet to be made to fall short. */
  double safeMargin(double tail) {
    double whole = freedom > 100 ? 100 : Math.floor(freedom + 1e-9);
    double quantile =
        QUANTILES.computeIfAbsent(
            List.of(whole, tail), unused -> new Variance(1, whole).margin(tail));
    return (quantile + FOUR_IN_FIVE) * Math.sqrt(value);
  }
}
