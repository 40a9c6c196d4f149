package io.rmrscope.page;

import io.rmrscope.report.Distribution;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A distribution by percentile, in steps that stretch the tail. */
public record Curve(Point p99, List<Point> points) {
  private static final double[] PERCENTILES = {0, 25, 50, 75, 90, 95, 99, 99.9, 99.99, 100};
  private static final List<String> LABELS =
      List.of("min", "p25", "p50", "p75", "p90", "p95", "p99", "p99.9", "p99.99", "max");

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
    List<Point> points = new ArrayList<>();
    long[] at = values.values().getValuesAtPercentiles(PERCENTILES);
    for (int i = 0; i < PERCENTILES.length; i++) {
      // The low end is not what a reader acts on, so it shares the median's standing.
      boolean known = values.knows(Math.max(50, PERCENTILES[i]));
      points.add(new Point(LABELS.get(i), at[i], known));
    }
    return new Curve(points.get(LABELS.indexOf("p99")), List.copyOf(points));
  }

  /** The same curve, ending at a maximum that was measured apart from its histogram. */
  Curve withMax(long max) {
    List<Point> all = new ArrayList<>(points);
    all.set(all.size() - 1, new Point("max", max, true));
    return new Curve(p99, List.copyOf(all));
  }
}
