package io.rmrscope.micrometer;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps one registry's meters in step with the agent's. */
final class BoundMeters {
  private final MeterRegistry registry;
  private final AgentReadings readings;

  /** Micrometer refers to a meter's source only weakly, so this also keeps those alive. */
  private final Map<AgentMeter, Source> sources = new HashMap<>();

  BoundMeters(MeterRegistry registry, AgentReadings readings) {
    this.registry = registry;
    this.readings = readings;
  }

  MeterRegistry registry() {
    return registry;
  }

  /** Removes first, since a meter that has started again comes back under the same id. */
  void update(Map<AgentMeter, double[]> reading) {
    for (Source source : List.copyOf(sources.values())) {
      if (!reading.containsKey(source.meter)) {
        sources.remove(source.meter);
        source.registered.forEach(registry::remove);
      }
    }
    reading.forEach(
        (meter, values) -> {
          if (!sources.containsKey(meter)) {
            Source source = new Source(meter, values);
            sources.put(meter, source);
            source.register();
          }
        });
  }

  /** One of the agent's meters. A histogram becomes several of Micrometer's. */
  private final class Source {
    final List<Meter> registered = new ArrayList<>();
    private final AgentMeter meter;
    private final Tags tags;

    /** Stands in while the scrape's reading lacks this meter, which has just come or gone. */
    private volatile double[] last;

    Source(AgentMeter meter, double[] values) {
      this.meter = meter;
      this.last = values;
      this.tags =
          Tags.of(
              meter.tags().entrySet().stream().map(e -> Tag.of(e.getKey(), e.getValue())).toList());
    }

    private double value(int index) {
      double[] values = readings.shown().getOrDefault(meter, last);
      last = values;
      return values[index];
    }

    void register() {
      switch (meter.type()) {
        case "counter" -> counter("", meter.unit(), tags, 0);
        case "gauge" -> gauge();
        case "histogram" -> histogram();
        default -> {} // From a newer agent.
      }
    }

    private void gauge() {
      registered.add(
          Gauge.builder(meter.name(), this, source -> source.value(0))
              .description(meter.description())
              .baseUnit(meter.unit())
              .tags(tags)
              .register(registry));
    }

    /**
     * A registry takes no finished histogram, so the buckets are counters with an {@code le} tag.
     */
    private void histogram() {
      int count = meter.bounds().size();
      int sum = count + 1;
      if ("seconds".equals(meter.unit())) {
        registered.add(
            FunctionTimer.builder(
                    meter.name(),
                    this,
                    source -> (long) source.value(count),
                    source -> source.value(sum),
                    TimeUnit.SECONDS)
                .description(meter.description())
                .tags(tags)
                .register(registry));
      } else {
        counter(".count", null, tags, count);
        counter(".sum", null, tags, sum);
      }
      for (int i = 0; i <= count; i++) {
        String bound = i < count ? meter.bounds().get(i).toString() : "+Inf";
        counter(".histogram", null, tags.and("le", bound), i);
      }
    }

    private void counter(String suffix, @Nullable String unit, Tags ownTags, int index) {
      registered.add(
          FunctionCounter.builder(meter.name() + suffix, this, source -> source.value(index))
              .description(meter.description())
              .baseUnit(unit)
              .tags(ownTags)
              .register(registry));
    }
  }
}
