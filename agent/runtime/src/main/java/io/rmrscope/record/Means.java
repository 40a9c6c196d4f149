package io.rmrscope.record;

/** The weighted mean of each {@link Measure}, which its buckets only come close to. */
final class Means {
  private final double[] sums = new double[Measure.ALL.size()];
  private final double[] weights = new double[Measure.ALL.size()];

  void add(Measure measure, long value, long weight) {
    sums[measure.index()] += (double) value * (double) weight;
    weights[measure.index()] += (double) weight;
  }

  void addAll(Means other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
      weights[i] += other.weights[i];
    }
  }

  boolean has(Measure measure) {
    return weights[measure.index()] > 0;
  }

  /** What so many passages of mean value come to. */
  long sumOf(Measure measure, long passages) {
    int i = measure.index();
    return has(measure) ? Math.round(sums[i] * ((double) passages / weights[i])) : 0;
  }
}
