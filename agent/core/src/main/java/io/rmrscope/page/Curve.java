package io.rmrscope.page;

import io.rmrscope.report.Distribution;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A distribution by percentile, in steps that stretch the tail. */
public record Curve(Point p99, List<Point> points) {
  private static final double[] PERCENTILES = {0, 25, 50, 75, 90, 95, 99, 99.9, 99.99, 100};

  /**
   * The value at a percentile such as {@code p99.9}. Every curve has the same labels. It is not
   * {@code known} where too few passages were traced.
   */
  public record Point(String label, long value, boolean known) {}

  /** The curve of {@code values}, or null if there are none. */
  public static @Nullable Curve of(@Nullable Distribution values) {
    if (values == null || values.isEmpty()) {
      return null;
    }
    return new Curve(
        point(values, 99), Arrays.stream(PERCENTILES).mapToObj(p -> point(values, p)).toList());
  }

  /** The same curve, ending at a maximum that was measured apart from its histogram. */
  Curve withMax(long max) {
    List<Point> all = new ArrayList<>(points);
    all.set(all.size() - 1, new Point("max", max, true));
    return new Curve(p99, List.copyOf(all));
  }

  private static Point point(Distribution values, double percentile) {
    String label = "p" + BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
    if (percentile == 0 || percentile == 100) {
      label = percentile == 0 ? "min" : "max";
    }
    // The low end is not what a reader acts on, so it shares the median's standing.
    return new Point(label, values.at(percentile), values.knows(Math.max(50, percentile)));
  }
}
