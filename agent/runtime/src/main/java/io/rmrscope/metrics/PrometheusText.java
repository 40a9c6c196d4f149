package io.rmrscope.metrics;

import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.config.NamingConvention;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;

/** One scrape, in the Prometheus text format, from the Prometheus client's own writer. */
public final class PrometheusText {
  private final MetricSnapshots snapshots;

  /** Copies the values, so that they can be written while the next reading is taken. */
  PrometheusText(Collection<List<Meter>> families) {
    snapshots = new MetricSnapshots(families.stream().map(PrometheusText::family).toList());
  }

  /** Writes a little at a time, and leaves {@code out} open. */
  public void writeTo(OutputStream out) throws IOException {
    PrometheusTextFormatWriter.create().write(out, snapshots);
  }

  private static MetricSnapshot family(List<Meter> meters) {
    Meter.Id id = meters.get(0).getId();
    String unit = id.getBaseUnit() == null ? "" : "_" + id.getBaseUnit();
    String name = id.getConventionName(NamingConvention.snakeCase) + unit;
    String help = id.getDescription();
    return switch (id.getType()) {
      case COUNTER ->
          new CounterSnapshot(
              new MetricMetadata(name, help),
              meters.stream().map(m -> point((FunctionCounter) m)).toList());
      case GAUGE ->
          new GaugeSnapshot(
              new MetricMetadata(name, help), meters.stream().map(m -> point((Gauge) m)).toList());
      case DISTRIBUTION_SUMMARY ->
          new io.prometheus.metrics.model.snapshots.HistogramSnapshot(
              new MetricMetadata(name, help),
              meters.stream().map(m -> point((DistributionSummary) m)).toList());
      default -> throw new IllegalArgumentException("unexpected meter " + id);
    };
  }

  private static CounterDataPointSnapshot point(FunctionCounter counter) {
    return CounterDataPointSnapshot.builder()
        .labels(labels(counter))
        .value(counter.count())
        .build();
  }

  private static GaugeDataPointSnapshot point(Gauge gauge) {
    return GaugeDataPointSnapshot.builder().labels(labels(gauge)).value(gauge.value()).build();
  }

  private static HistogramDataPointSnapshot point(DistributionSummary summary) {
    HistogramSnapshot snapshot = summary.takeSnapshot();
    ClassicHistogramBuckets.Builder buckets = ClassicHistogramBuckets.builder();
    long below = 0;
    for (CountAtBucket bucket : snapshot.histogramCounts()) {
      buckets.bucket(bucket.bucket(), (long) bucket.count() - below);
      below = (long) bucket.count();
    }
    buckets.bucket(Double.POSITIVE_INFINITY, snapshot.count() - below);
    return HistogramDataPointSnapshot.builder()
        .labels(labels(summary))
        .classicHistogramBuckets(buckets.build())
        .sum(snapshot.total())
        .build();
  }

  private static Labels labels(Meter meter) {
    Labels.Builder labels = Labels.builder();
    meter.getId().getTags().forEach(tag -> labels.label(tag.getKey(), tag.getValue()));
    return labels.build();
  }
}
