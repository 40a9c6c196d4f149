package io.rmrscope.metrics;

import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.rmrscope.export.Protobuf;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;

/**
 * Writes meters as an OpenTelemetry {@code ExportMetricsServiceRequest}. Each field number is
 * followed by its name in {@code metrics.proto}; the tests parse the result with the real schema.
 */
final class OtlpRequest {
  private static final int CUMULATIVE = 2;

  private final String version;
  private final Map<String, String> attributes;
  private final long nowMillis;

  /** When each meter was zero. Both times are since the epoch. */
  private final ToLongFunction<Meter.Id> startMillis;

  OtlpRequest(
      String version,
      Map<String, String> attributes,
      long nowMillis,
      ToLongFunction<Meter.Id> startMillis) {
    this.version = version;
    this.attributes = attributes;
    this.nowMillis = nowMillis;
    this.startMillis = startMillis;
  }

  byte[] write(Collection<List<Meter>> families) {
    Protobuf resource = new Protobuf();
    attributes.forEach((key, value) -> resource.message(1 /* attributes */, attribute(key, value)));
    Protobuf scope =
        new Protobuf().string(1 /* name */, "io.rmrscope").string(2 /* version */, version);
    Protobuf scopeMetrics = new Protobuf().message(1 /* scope */, scope);
    families.forEach(family -> scopeMetrics.message(2 /* metrics */, metric(family)));
    Protobuf resourceMetrics =
        new Protobuf()
            .message(1 /* resource */, resource)
            .message(2 /* scope_metrics */, scopeMetrics);
    return new Protobuf().message(1 /* resource_metrics */, resourceMetrics).toBytes();
  }

  private Protobuf metric(List<Meter> meters) {
    Meter.Id id = meters.get(0).getId();
    Protobuf metric =
        new Protobuf()
            .string(1 /* name */, id.getName())
            .string(2 /* description */, Objects.requireNonNullElse(id.getDescription(), ""))
            .string(3 /* unit */, MeterIds.SECONDS.equals(id.getBaseUnit()) ? "s" : "");
    Protobuf data = new Protobuf();
    meters.forEach(meter -> data.message(1 /* data_points */, point(meter)));
    return switch (id.getType()) {
      case GAUGE -> metric.message(5 /* gauge */, data);
      case COUNTER -> metric.message(7 /* sum */, cumulative(data).varint(3 /* is_monotonic */, 1));
      case DISTRIBUTION_SUMMARY -> metric.message(9 /* histogram */, cumulative(data));
      default -> throw new IllegalArgumentException("unexpected meter " + id);
    };
  }

  private static Protobuf cumulative(Protobuf data) {
    return data.varint(2 /* aggregation_temporality */, CUMULATIVE);
  }

  private Protobuf point(Meter meter) {
    Protobuf point =
        new Protobuf()
            .fixed64(2 /* start_time_unix_nano */, nanos(startMillis.applyAsLong(meter.getId())))
            .fixed64(3 /* time_unix_nano */, nanos(nowMillis));
    if (meter instanceof DistributionSummary summary) {
      return withTags(withBuckets(point, summary.takeSnapshot()), 9 /* attributes */, meter);
    }
    double value =
        meter instanceof FunctionCounter counter ? counter.count() : ((Gauge) meter).value();
    return withTags(point.real(4 /* as_double */, value), 7 /* attributes */, meter);
  }

  private static long nanos(long millis) {
    return TimeUnit.MILLISECONDS.toNanos(millis);
  }

  private static Protobuf withBuckets(Protobuf point, HistogramSnapshot snapshot) {
    CountAtBucket[] buckets = snapshot.histogramCounts();
    long[] bounds = new long[buckets.length];
    long[] counts = new long[buckets.length + 1];
    long below = 0;
    for (int i = 0; i < buckets.length; i++) {
      bounds[i] = Double.doubleToRawLongBits(buckets[i].bucket());
      counts[i] = (long) buckets[i].count() - below;
      below += counts[i];
    }
    counts[buckets.length] = snapshot.count() - below;
    return point
        .fixed64(4 /* count */, snapshot.count())
        .real(5 /* sum */, snapshot.total())
        .packed(6 /* bucket_counts */, counts)
        .packed(7 /* explicit_bounds */, bounds);
  }

  private static Protobuf withTags(Protobuf point, int field, Meter meter) {
    for (Tag tag : meter.getId().getTags()) {
      if (!tag.getValue().isEmpty()) {
        point.message(field, attribute(tag.getKey(), tag.getValue()));
      }
    }
    return point;
  }

  private static Protobuf attribute(String key, String value) {
    return new Protobuf()
        .string(1 /* key */, key)
        .message(2 /* value */, new Protobuf().string(1 /* string_value */, value));
  }
}
