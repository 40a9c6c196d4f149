package io.rmrscope.samples.prediction;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;

/** One workload's loss in nanoseconds per passage, at a transfer of {@code costNanos}. */
record Point(String title, double costNanos, double line, double predicted, double measured) {

  /** How many times too high or too low the prediction is: 1 at best. */
  double factor() {
    return predicted <= 0 || measured <= 0
        ? Double.POSITIVE_INFINITY
        : Math.max(predicted / measured, measured / predicted);
  }

  static double rankCorrelation(List<Point> points) {
    return correlation(points, Point::predicted, Point::measured);
  }

  /** In transfers, so that a cost that changed between workloads does not count in its favour. */
  static double rankCorrelationAtOneCost(List<Point> points) {
    return correlation(points, p -> p.predicted / p.costNanos, p -> p.measured / p.costNanos);
  }

  private static double correlation(
      List<Point> points, ToDoubleFunction<Point> x, ToDoubleFunction<Point> y) {
    return points.size() < 2
        ? Double.NaN
        : new SpearmansCorrelation()
            .correlation(
                points.stream().mapToDouble(x).toArray(), points.stream().mapToDouble(y).toArray());
  }
}
