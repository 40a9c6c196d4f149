package io.rmrscope.metrics;

import io.micrometer.core.instrument.AbstractMeter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** A registry whose histograms are given whole, where others record single values. */
final class SummaryRegistry extends SimpleMeterRegistry {
  /** For the summary that is being registered: Micrometer's builder cannot carry it. */
  private Supplier<HistogramSnapshot> next = () -> HistogramSnapshot.empty(0, 0, 0);

  /** Registers a summary that asks {@code snapshots} whenever it is read. */
  void finishedSummary(Meter.Id id, Supplier<HistogramSnapshot> snapshots) {
    next = snapshots;
    DistributionSummary.builder(id.getName())
        .description(id.getDescription())
        .baseUnit(id.getBaseUnit())
        .tags(id.getTagsAsIterable())
        .register(this);
  }

  /** The meters, grouped by name. */
  Collection<List<Meter>> families() {
    Map<String, List<Meter>> byName = new TreeMap<>();
    forEachMeter(
        meter ->
            byName.computeIfAbsent(meter.getId().getName(), n -> new ArrayList<>()).add(meter));
    return byName.values();
  }

  @Override
  protected DistributionSummary newDistributionSummary(
      Meter.Id id, DistributionStatisticConfig config, double scale) {
    return new FinishedSummary(id, next);
  }

  private static final class FinishedSummary extends AbstractMeter implements DistributionSummary {
    private final Supplier<HistogramSnapshot> snapshots;

    FinishedSummary(Meter.Id id, Supplier<HistogramSnapshot> snapshots) {
      super(id);
      this.snapshots = snapshots;
    }

    @Override
    public void record(double amount) {
      throw new UnsupportedOperationException("this summary is given whole");
    }

    @Override
    public long count() {
      return takeSnapshot().count();
    }

    @Override
    public double totalAmount() {
      return takeSnapshot().total();
    }

    /** Neither format is given a maximum: one since the start says nothing of the present. */
    @Override
    public double max() {
      return Double.NaN;
    }

    @Override
    public HistogramSnapshot takeSnapshot() {
      return snapshots.get();
    }
  }
}
