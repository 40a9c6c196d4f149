package io.rmrscope.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * One scrape, in the Prometheus text format 0.0.4. The Prometheus client's writer would make
 * several times the text's size in garbage.
 */
public final class PrometheusText {
  /** The series of one meter, by the text of their labels. */
  private record Family(Meter meter, Map<String, double[]> cells) {}

  private final List<Family> families = new ArrayList<>();
  private final StringBuilder lines = new StringBuilder();

  /** Copies the values, so that they can be written while the next reading is taken. */
  PrometheusText(Collection<List<Series>> byMeter, Function<Tally, double[]> cells) {
    for (List<Series> family : byMeter) {
      Map<String, double[]> byLabels = new TreeMap<>();
      family.forEach(series -> byLabels.put(labels(series), cells.apply(series.tally()).clone()));
      families.add(new Family(family.get(0).meter(), byLabels));
    }
  }

  public void writeTo(OutputStream out) throws IOException {
    for (Family family : families) {
      write(family, out);
    }
  }

  private void write(Family family, OutputStream out) throws IOException {
    Meter meter = family.meter();
    String name =
        meter.name().replace('.', '_')
            + (meter.seconds() ? "_seconds" : "")
            + (meter.type() == Meter.Type.COUNTER ? "_total" : "");
    String type = meter.type().name().toLowerCase(Locale.ROOT);
    lines.append("# HELP " + name + " " + meter.help() + "\n# TYPE " + name + " " + type + "\n");
    Buckets buckets = meter.buckets();
    for (Map.Entry<String, double[]> series : family.cells().entrySet()) {
      double[] value = series.getValue();
      if (buckets == null) {
        start(name, "", series.getKey()).append(value[0]).append('\n');
      } else {
        histogram(name, series.getKey(), buckets, value);
      }
      out.write(lines.toString().getBytes(UTF_8));
      lines.setLength(0);
    }
  }

  private void histogram(String name, String labels, Buckets buckets, double[] value) {
    double[] bounds = buckets.bounds();
    long[] counts = buckets.counts(value);
    long total = 0;
    for (int i = 0; i < counts.length; i++) {
      total += counts[i];
      lines.append(name).append("_bucket{").append(labels).append(",le=\"");
      if (i < bounds.length) {
        lines.append(bounds[i]);
      } else {
        lines.append("+Inf");
      }
      lines.append("\"} ").append(total).append('\n');
    }
    start(name, "_count", labels).append(total).append('\n');
    start(name, "_sum", labels).append(buckets.sum(value)).append('\n');
  }

  /** Begins a sample's line, up to its value. */
  private StringBuilder start(String name, String suffix, String labels) {
    lines.append(name).append(suffix);
    return labels.isEmpty() ? lines.append(' ') : lines.append('{').append(labels).append("} ");
  }

  private static String labels(Series series) {
    StringBuilder text = new StringBuilder(256);
    for (Map.Entry<String, String> label : series.labels().entrySet()) {
      String escaped =
          label.getValue().replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      text.append(text.isEmpty() ? "" : ",").append(label.getKey());
      text.append("=\"").append(escaped).append('"');
    }
    return text.toString();
  }
}
