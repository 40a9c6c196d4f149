package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;

/** Describes meters under {@code rmrscope.}, before they have tags. Names carry no unit. */
final class MeterIds {
  static final String SECONDS = "seconds";

  private MeterIds() {}

  static Meter.Id counter(String name, String help) {
    return id(name, help, Meter.Type.COUNTER);
  }

  static Meter.Id gauge(String name, String help) {
    return id(name, help, Meter.Type.GAUGE);
  }

  static Meter.Id summary(String name, String help) {
    return id(name, help, Meter.Type.DISTRIBUTION_SUMMARY);
  }

  private static Meter.Id id(String name, String help, Meter.Type type) {
    return new Meter.Id("rmrscope." + name, Tags.empty(), null, help, type);
  }
}
