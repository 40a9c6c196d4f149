package io.rmrscope.metrics;

import org.jspecify.annotations.Nullable;

/**
 * What the series of one name have in common.
 *
 * @param name dotted and without a unit, as Micrometer and OpenTelemetry write it
 * @param seconds whether the values are times; all others are plain numbers
 * @param buckets null except for a histogram
 */
record Meter(String name, String help, Type type, boolean seconds, @Nullable Buckets buckets) {
  enum Type {
    COUNTER,
    GAUGE,
    HISTOGRAM
  }

  static Meter counter(String name, String help) {
    return new Meter("rmrscope." + name, help, Type.COUNTER, false, null);
  }

  static Meter gauge(String name, String help) {
    return new Meter("rmrscope." + name, help, Type.GAUGE, false, null);
  }

  static Meter histogram(String name, String help, Buckets buckets) {
    return new Meter("rmrscope." + name, help, Type.HISTOGRAM, false, buckets);
  }

  Meter inSeconds() {
    return new Meter(name, help, type, true, buckets);
  }

  /** How many Prometheus series one set of labels makes. */
  int series() {
    return buckets == null ? 1 : buckets.series();
  }
}
