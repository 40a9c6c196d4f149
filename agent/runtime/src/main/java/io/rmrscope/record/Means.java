package io.rmrscope.record;

/** The weighted mean of each {@link Distribution}, which its buckets only come close to. */
final class Means {
  private final double[] sums = new double[Distribution.ALL.size()];
  private final double[] weights = new double[Distribution.ALL.size()];

  void add(Distribution distribution, long value, long weight) {
    sums[distribution.index()] += (double) value * (double) weight;
    weights[distribution.index()] += (double) weight;
  }

  void addAll(Means other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
      weights[i] += other.weights[i];
    }
  }

  boolean has(Distribution distribution) {
    return weights[distribution.index()] > 0;
  }

  /** What so many passages of mean value come to. */
  long sumOf(Distribution distribution, long passages) {
    int i = distribution.index();
    return has(distribution) ? Math.round(sums[i] * ((double) passages / weights[i])) : 0;
  }
}
