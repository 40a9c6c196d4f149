package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A series that each lock or each variable has, and how to read it from the report.
 *
 * @param buckets null except for a histogram
 * @param cells gives a new array, or null where the figure is unknown, which is not zero
 */
record MeterColumn<T>(
    Meter.Id id, @Nullable Buckets buckets, Function<T, double @Nullable []> cells) {

  static <T> MeterColumn<T> of(Meter.Id id, ToDoubleFunction<T> value) {
    return new MeterColumn<>(id, null, source -> new double[] {value.applyAsDouble(source)});
  }

  /** How many Prometheus series it makes for one source. */
  int series() {
    return buckets == null ? 1 : buckets.series();
  }

  /** The same column, unknown wherever {@code known} fails. */
  MeterColumn<T> where(Predicate<T> known) {
    return new MeterColumn<>(
        id, buckets, source -> known.test(source) ? cells.apply(source) : null);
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
