package io.rmrscope.samples.prediction;

import java.util.List;
import java.util.Locale;

/** Plots predicted against measured loss as SVG, on logarithmic axes. Points have their numbers. */
final class Scatter {
  private static final double LEAST_NANOS = 1;
  private static final double MOST_NANOS = 3000;
  private static final int[] TICKS = {1, 3, 10, 30, 100, 300, 1000, 3000};
  private static final int MARGIN = 60;
  private static final int SIZE = 420;

  private final StringBuilder svg = new StringBuilder();

  private Scatter() {}

  static String of(List<Point> points) {
    Scatter plot = new Scatter();
    int whole = SIZE + 2 * MARGIN;
    plot.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%1$d' font-family='sans-serif' font-size='12'>",
        whole);
    plot.add("<rect width='%d' height='%1$d' fill='white'/>", whole);
    plot.band(3, "#e8effa");
    plot.band(1.5, "#c9daf5");
    plot.axes();
    for (int i = 0; i < points.size(); i++) {
      double x = across(points.get(i).measured());
      double y = up(points.get(i).predicted());
      plot.add("<circle cx='%.1f' cy='%.1f' r='4' fill='#b83280'/>", x, y);
      plot.add("<text x='%.1f' y='%.1f'>%d</text>", x + 6, y + 4, i + 1);
    }
    return plot.svg + "</svg>\n";
  }

  /** Where a prediction is within {@code factor} of the measurement. */
  private void band(double factor, String colour) {
    double[][] corners = {
      {LEAST_NANOS, LEAST_NANOS},
      {LEAST_NANOS, LEAST_NANOS * factor},
      {MOST_NANOS / factor, MOST_NANOS},
      {MOST_NANOS, MOST_NANOS},
      {MOST_NANOS, MOST_NANOS / factor},
      {LEAST_NANOS * factor, LEAST_NANOS}
    };
    StringBuilder path = new StringBuilder();
    for (double[] corner : corners) {
      path.append(String.format(Locale.ROOT, "%.1f,%.1f ", across(corner[0]), up(corner[1])));
    }
    add("<polygon points='%s' fill='%s'/>", path, colour);
  }

  private void axes() {
    int end = MARGIN + SIZE;
    int middle = MARGIN + SIZE / 2;
    add("<path d='M%d,%1$d V%d H%2$d' fill='none' stroke='black'/>", MARGIN, end);
    for (int tick : TICKS) {
      add("<text x='%.1f' y='%d' text-anchor='middle'>%d</text>", across(tick), end + 18, tick);
      add("<text x='%d' y='%.1f' text-anchor='end'>%d</text>", MARGIN - 6, up(tick) + 4, tick);
    }
    String label = "<text transform='translate(%d,%d) rotate(%d)' text-anchor='middle'>%s</text>";
    add(label, middle, end + 42, 0, "Measured with no agent, ns per passage");
    add(label, 18, middle, -90, "Predicted by the agent, ns per passage");
    add(label, middle, MARGIN / 2, 0, "The bands are factors of 1.5 and 3");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static double across(double nanos) {
    double bounded = Math.min(MOST_NANOS, Math.max(LEAST_NANOS, nanos));
    return MARGIN + SIZE * Math.log(bounded / LEAST_NANOS) / Math.log(MOST_NANOS / LEAST_NANOS);
  }

  private static double up(double nanos) {
    return SIZE + 2 * MARGIN - across(nanos);
  }
}
