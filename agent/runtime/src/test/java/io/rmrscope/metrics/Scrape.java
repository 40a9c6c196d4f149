package io.rmrscope.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The samples of one scrape, by the text of their name and labels. */
public record Scrape(Map<String, Double> samples) {
  public static Scrape parse(String text) {
    Map<String, Double> samples = new LinkedHashMap<>();
    for (String line : text.split("\n", -1)) {
      if (!line.isEmpty() && !line.startsWith("#")) {
        int space = line.lastIndexOf(' ');
        Double twin = samples.put(line.substring(0, space), Double.valueOf(line.substring(space)));
        assertThat(twin).as("an earlier %s", line).isNull();
      }
    }
    return new Scrape(samples);
  }

  /** What {@code metrics} shows to a scraper, or to any other reader if that is null. */
  static Scrape of(Metrics metrics, Scraper scraper) {
    return parse(text(metrics, scraper));
  }

  static String text(Metrics metrics, Scraper scraper) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      metrics.prometheus(scraper).writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString(UTF_8);
  }

  /** The values of the series of this metric that have all the {@code key=value} labels. */
  public double[] values(String metric, String... labels) {
    return samples.entrySet().stream()
        .filter(e -> e.getKey().equals(metric) || e.getKey().startsWith(metric + "{"))
        .filter(e -> Arrays.stream(labels).allMatch(label -> has(e.getKey(), label)))
        .mapToDouble(Map.Entry::getValue)
        .toArray();
  }

  private static boolean has(String series, String label) {
    return series.contains(label.replaceFirst("=", "=\"") + '"');
  }

  /** The value of the only such series. */
  public double value(String metric, String... labels) {
    double[] values = values(metric, labels);
    assertThat(values).as("%s%s", metric, Arrays.toString(labels)).hasSize(1);
    return values[0];
  }

  /** Buckets rise with their bound, and the last is {@code +Inf} and equals the count. */
  public void assertPossibleHistograms() {
    double below = 0;
    String last = "";
    for (Map.Entry<String, Double> sample : samples.entrySet()) {
      String series = sample.getKey();
      if (series.contains("_bucket{")) {
        assertThat(sample.getValue()).as(series).isGreaterThanOrEqualTo(below);
        below = sample.getValue();
        last = series;
      } else if (series.contains("_count{")) {
        assertThat(last).endsWith("le=\"+Inf\"}");
        assertThat(sample.getValue()).as(series).isEqualTo(below);
        below = 0;
      }
    }
  }

  static boolean isCumulative(String series) {
    return series.matches("(?s)\\w+_(total|bucket|count|sum)\\b.*");
  }

  /** No counter or histogram is lower than it was in {@code earlier}. */
  public void assertNoneFellSince(Scrape earlier) {
    samples.forEach(
        (series, value) -> {
          if (isCumulative(series)) {
            assertThat(value)
                .as(series)
                .isGreaterThanOrEqualTo(earlier.samples.getOrDefault(series, 0.0));
          }
        });
  }
}
