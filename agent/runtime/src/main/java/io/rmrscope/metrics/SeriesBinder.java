package io.rmrscope.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Keeps a meter in a registry for each series of the latest reading. It is not declared a {@code
 * MeterBinder}, because an ordinary registry cannot be given a finished histogram.
 */
final class SeriesBinder {
  private final Map<Meter.Id, Series> current = new HashMap<>();
  private Function<Tally, double[]> view = Tally::cells;

  /** Takes the series of a newer reading, and what the next reader is to see of each. */
  void update(List<Series> series, Function<Tally, double[]> view) {
    this.view = view;
    current.clear();
    series.forEach(one -> current.put(one.id(), one));
  }

  /** Removes the meters whose series have gone, adds the new ones, and leaves the rest alone. */
  void bindTo(SummaryRegistry registry) {
    Map<Meter.Id, Series> unbound = new HashMap<>(current);
    for (Meter meter : registry.getMeters()) {
      if (unbound.remove(meter.getId()) == null) {
        registry.remove(meter);
      }
    }
    unbound.values().forEach(series -> register(series, registry));
  }

  /** When a meter was zero, from the run's start. */
  long startMillis(Meter.Id id) {
    return tally(id).startMillis();
  }

  private void register(Series series, SummaryRegistry registry) {
    Meter.Id id = series.id();
    Buckets buckets = series.buckets();
    if (buckets != null) {
      registry.finishedSummary(id, () -> buckets.snapshot(cells(id)));
    } else if (id.getType() == Meter.Type.GAUGE) {
      Gauge.builder(id.getName(), this, binder -> binder.cells(id)[0])
          .description(id.getDescription())
          .baseUnit(id.getBaseUnit())
          .tags(id.getTagsAsIterable())
          .register(registry);
    } else {
      FunctionCounter.builder(id.getName(), this, binder -> binder.cells(id)[0])
          .description(id.getDescription())
          .baseUnit(id.getBaseUnit())
          .tags(id.getTagsAsIterable())
          .register(registry);
    }
  }

  private double[] cells(Meter.Id id) {
    return view.apply(tally(id));
  }

  private Tally tally(Meter.Id id) {
    return Objects.requireNonNull(current.get(id)).tally();
  }
}
