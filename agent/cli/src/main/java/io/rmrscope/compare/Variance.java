package io.rmrscope.compare;

import org.apache.commons.math3.distribution.TDistribution;

/** A variance with the degrees of freedom of its estimate. */
record Variance(double value, double freedom) {
  /** Student's distribution is the normal one by here. */
  private static final double MAX_FREEDOM = 10_000;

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
}
