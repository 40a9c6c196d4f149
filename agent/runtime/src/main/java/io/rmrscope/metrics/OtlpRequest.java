package io.rmrscope.metrics;

import io.rmrscope.report.Report;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Writes meters as an OpenTelemetry {@code ExportMetricsServiceRequest}. Each field number is
 * followed by its name in {@code metrics.proto}; the tests parse the result with the real schema.
 */
final class OtlpRequest {
  private static final int CUMULATIVE = 2;

  private final Report.Run run;
  private final String service;
  private final String instance;

  OtlpRequest(Report.Run run, String service, String instance) {
    this.run = run;
    this.service = service;
    this.instance = instance;
  }

  byte[] write(Collection<List<Series>> families) {
    Protobuf resource =
        new Protobuf()
            .message(1 /* attributes */, attribute("service.name", service))
            .message(1 /* attributes */, attribute("service.instance.id", instance));
    Protobuf scope =
        new Protobuf().string(1 /* name */, "io.rmrscope").string(2 /* version */, run.version());
    Protobuf scopeMetrics = new Protobuf().message(1 /* scope */, scope);
    families.forEach(family -> scopeMetrics.message(2 /* metrics */, metric(family)));
    Protobuf resourceMetrics =
        new Protobuf()
            .message(1 /* resource */, resource)
            .message(2 /* scope_metrics */, scopeMetrics);
    return new Protobuf().message(1 /* resource_metrics */, resourceMetrics).toBytes();
  }

  private Protobuf metric(List<Series> family) {
    Meter meter = family.get(0).meter();
    Protobuf metric =
        new Protobuf()
            .string(1 /* name */, meter.name())
            .string(2 /* description */, meter.help())
            .string(3 /* unit */, meter.seconds() ? "s" : "");
    Protobuf data = new Protobuf();
    family.forEach(series -> data.message(1 /* data_points */, point(series)));
    return switch (meter.type()) {
      case GAUGE -> metric.message(5 /* gauge */, data);
      case COUNTER -> metric.message(7 /* sum */, cumulative(data).varint(3 /* is_monotonic */, 1));
      case HISTOGRAM -> metric.message(9 /* histogram */, cumulative(data));
    };
  }

  private static Protobuf cumulative(Protobuf data) {
    return data.varint(2 /* aggregation_temporality */, CUMULATIVE);
  }

  private Protobuf point(Series series) {
    Protobuf point =
        new Protobuf()
            .fixed64(2 /* start_time_unix_nano */, epochNanos(series.tally().startMillis()))
            .fixed64(3 /* time_unix_nano */, epochNanos(run.durationMillis()));
    double[] cells = series.tally().cells();
    Buckets buckets = series.meter().buckets();
    return buckets == null
        ? withLabels(point.real(4 /* as_double */, cells[0]), 7 /* attributes */, series)
        : withLabels(withBuckets(point, buckets, cells), 9 /* attributes */, series);
  }

  private long epochNanos(long millisIntoRun) {
    return TimeUnit.MILLISECONDS.toNanos(run.startMillis() + millisIntoRun);
  }

  private static Protobuf withBuckets(Protobuf point, Buckets buckets, double[] cells) {
    long[] counts = buckets.counts(cells);
    long[] bounds =
        Arrays.stream(buckets.bounds()).mapToLong(Double::doubleToRawLongBits).toArray();
    return point
        .fixed64(4 /* count */, Arrays.stream(counts).sum())
        .real(5 /* sum */, buckets.sum(cells))
        .packed(6 /* bucket_counts */, counts)
        .packed(7 /* explicit_bounds */, bounds);
  }

  private static Protobuf withLabels(Protobuf point, int field, Series series) {
    series
        .labels()
        .forEach(
            (key, value) -> {
              if (!value.isEmpty()) {
                point.message(field, attribute(key, value));
              }
            });
    return point;
  }

  private static Protobuf attribute(String key, String value) {
    return new Protobuf()
        .string(1 /* key */, key)
        .message(2 /* value */, new Protobuf().string(1 /* string_value */, value));
  }
}
