package io.rmrscope.record;

/** The weighted mean of each {@link PassageFigure}, which its buckets only come close to. */
final class Means {
  private final double[] sums = new double[PassageFigure.ALL.size()];
  private final double[] weights = new double[PassageFigure.ALL.size()];

  void add(PassageFigure figure, long value, long weight) {
    sums[figure.index()] += (double) value * (double) weight;
    weights[figure.index()] += (double) weight;
  }

  void addAll(Means other) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += other.sums[i];
      weights[i] += other.weights[i];
    }
  }

  boolean has(PassageFigure figure) {
    return weights[figure.index()] > 0;
  }

  /** What so many passages of mean value come to. */
  long sumOf(PassageFigure figure, long passages) {
    int i = figure.index();
    return has(figure) ? Math.round(sums[i] * ((double) passages / weights[i])) : 0;
  }
}
