package io.rmrscope.page;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A distribution by percentile, in steps that stretch the tail. */
public record Curve(long p50, long p99, long max, List<Point> points) {
  private static final double[] PERCENTILES = {0, 25, 50, 75, 90, 95, 99, 99.9, 99.99};

  /** The value at a percentile such as {@code p99.9}. Every curve has the same labels. */
  public record Point(String label, long value) {}

  /** The curve of {@code values}, or null if there are none. */
  public static @Nullable Curve of(@Nullable Histogram values) {
    if (values == null || values.getTotalCount() == 0) {
      return null;
    }
    List<Point> points = new ArrayList<>();
    for (double percentile : PERCENTILES) {
      String label = "p" + BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
      points.add(
          new Point(percentile == 0 ? "min" : label, values.getValueAtPercentile(percentile)));
    }
    points.add(new Point("max", values.getMaxValue()));
    return new Curve(
        values.getValueAtPercentile(50),
        values.getValueAtPercentile(99),
        values.getMaxValue(),
        List.copyOf(points));
  }
}
