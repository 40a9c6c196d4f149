package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Describes a series in the JDK's types alone, as {@code Entry.meters} promises. */
final class PlainMeters {
  private PlainMeters() {}

  static Map<String, Object> of(Series series, long runStartMillis) {
    Meter.Id id = series.id();
    Map<String, String> tags = new HashMap<>();
    id.getTagsAsIterable().forEach(tag -> tags.put(tag.getKey(), tag.getValue()));
    Map<String, Object> fields = new HashMap<>();
    fields.put("name", id.getName());
    fields.put("description", Objects.requireNonNullElse(id.getDescription(), ""));
    fields.put("tags", tags);
    fields.put("since", runStartMillis + series.tally().appeared().fromMillis());
    if (id.getBaseUnit() != null) {
      fields.put("unit", id.getBaseUnit());
    }
    Buckets buckets = series.buckets();
    if (buckets != null) {
      putHistogram(buckets.snapshot(sinceItAppeared(series.tally())), fields);
    } else if (id.getType() == Meter.Type.GAUGE) {
      fields.put("type", "gauge");
      fields.put("values", series.tally().cells().clone());
    } else {
      fields.put("type", "counter");
      fields.put("values", sinceItAppeared(series.tally()));
    }
    return fields;
  }

  /** A registry that pushes differences would take a returning meter's old total for new. */
  private static double[] sinceItAppeared(Tally tally) {
    double[] growth = new double[tally.cells().length];
    Arrays.setAll(growth, i -> tally.cells()[i] - tally.baseline()[i]);
    return growth;
  }

  private static void putHistogram(HistogramSnapshot snapshot, Map<String, Object> fields) {
    CountAtBucket[] buckets = snapshot.histogramCounts();
    double[] values = new double[buckets.length + 2];
    for (int i = 0; i < buckets.length; i++) {
      values[i] = buckets[i].count();
    }
    values[buckets.length] = (double) snapshot.count();
    values[buckets.length + 1] = snapshot.total();
    fields.put("type", "histogram");
    fields.put("bounds", Arrays.stream(buckets).map(bucket -> bucket.bucket()).toList());
    fields.put("values", values);
  }
}
