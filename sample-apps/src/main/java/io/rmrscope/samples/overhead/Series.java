package io.rmrscope.samples.overhead;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** One value for each round. Two series combine round by round, which keeps the pairing. */
record Series(List<Double> values) {
  Series over(Series other) {
    return combine(other, (a, b) -> a / b);
  }

  Series minus(Series other) {
    return combine(other, (a, b) -> a - b);
  }

  /** Round by round. */
  static Series geometricMean(List<Series> all) {
    Series product = all.stream().reduce((x, y) -> x.combine(y, (a, b) -> a * b)).orElseThrow();
    return new Series(product.values.stream().map(p -> Math.pow(p, 1.0 / all.size())).toList());
  }

  double median() {
    return percentile(50);
  }

  double percentile(double percent) {
    return StatUtils.percentile(
        values.stream().mapToDouble(Double::doubleValue).toArray(), percent);
  }

  private Series combine(Series other, DoubleBinaryOperator operator) {
    return new Series(
        IntStream.range(0, values.size())
            .mapToObj(i -> operator.applyAsDouble(values.get(i), other.values.get(i)))
            .toList());
  }
}
