package io.rmrscope.metrics;

import io.micrometer.core.instrument.AbstractMeter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;

/** The meters of one moment. Its histograms are given whole, where others record single values. */
final class SnapshotRegistry extends SimpleMeterRegistry {
  private HistogramSnapshot next = HistogramSnapshot.empty(0, 0, 0);

  /** Registers a histogram from {@link Buckets#cells}. Its count is the total of its buckets. */
  void histogram(String name, String help, Tags tags, Buckets buckets, double[] cells) {
    CountAtBucket[] cumulative = new CountAtBucket[buckets.size()];
    double count = 0;
    for (int i = 0; i < cumulative.length; i++) {
      count += cells[i];
      cumulative[i] = new CountAtBucket(buckets.bound(i), count);
    }
    count += cells[buckets.size()];
    next =
        new HistogramSnapshot((long) count, cells[buckets.size() + 1], 0, null, cumulative, null);
    DistributionSummary.builder(name)
        .description(help)
        .baseUnit(buckets.equals(Buckets.TIME) ? "seconds" : null)
        .tags(tags)
        .register(this);
  }

  @Override
  protected DistributionSummary newDistributionSummary(
      Meter.Id id, DistributionStatisticConfig config, double scale) {
    return new FinishedSummary(id, next);
  }

  private static final class FinishedSummary extends AbstractMeter implements DistributionSummary {
    private final HistogramSnapshot snapshot;

    FinishedSummary(Meter.Id id, HistogramSnapshot snapshot) {
      super(id);
      this.snapshot = snapshot;
    }

    @Override
    public void record(double amount) {
      throw new UnsupportedOperationException("a snapshot does not change");
    }

    @Override
    public long count() {
      return snapshot.count();
    }

    @Override
    public double totalAmount() {
      return snapshot.total();
    }

    /** Neither format is given a maximum: one since the start says nothing of the present. */
    @Override
    public double max() {
      return Double.NaN;
    }

    @Override
    public HistogramSnapshot takeSnapshot() {
      return snapshot;
    }
  }
}
