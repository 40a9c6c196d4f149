package io.rmrscope.record;

import io.rmrscope.report.Histogram;

/** A histogram of each {@link PassageFigure}. Immutable. */
final class Histograms {
  static final Histograms EMPTY = of(new HashedCounts());

  private final Histogram[] byFigure = new Histogram[PassageFigure.ALL.size()];

  private Histograms() {}

  static Histograms of(HashedCounts buckets) {
    long[] words = buckets.sorted();
    Histograms all = new Histograms();
    for (PassageFigure figure : PassageFigure.ALL) {
      all.byFigure[figure.index()] = figure.toHistogram(words);
    }
    return all;
  }

  Histograms plus(Histograms other) {
    Histograms sum = new Histograms();
    for (int i = 0; i < byFigure.length; i++) {
      sum.byFigure[i] = byFigure[i].plus(other.byFigure[i]);
    }
    return sum;
  }

  Histogram get(PassageFigure figure) {
    return byFigure[figure.index()];
  }
}
