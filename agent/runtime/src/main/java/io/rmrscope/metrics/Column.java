package io.rmrscope.metrics;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A series that each lock or each variable has, and how to read it from the report.
 *
 * @param cells gives a new array, or null where the figure is unknown, which is not zero
 */
record Column<T>(Meter meter, Map<String, String> labels, Function<T, double @Nullable []> cells) {

  static <T> Column<T> of(Meter meter, Map<String, String> labels, ToDoubleFunction<T> value) {
    return new Column<>(meter, labels, source -> new double[] {value.applyAsDouble(source)});
  }

  /** The same column, unknown wherever {@code known} fails. */
  Column<T> where(Predicate<T> known) {
    return new Column<>(meter, labels, source -> known.test(source) ? cells.apply(source) : null);
  }

  /** The total over the sources that have this figure, or null if none has. */
  double @Nullable [] sum(List<T> sources) {
    double[] sum = null;
    for (T source : sources) {
      double[] part = cells.apply(source);
      if (sum == null) {
        sum = part;
      } else if (part != null) {
        for (int i = 0; i < sum.length; i++) {
          sum[i] += part[i];
        }
      }
    }
    return sum;
  }
}
