package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;

/**
 * The value of a series, and the value that it had before it last appeared. A value is an array of
 * cells: one for a counter or a gauge, and {@link Buckets#cells} for a histogram.
 */
final class Tally {
  private final boolean gauge;
  private final long startMillis;
  private final double[] cells;
  private double[] baseline;
  private Reading appeared;
  private long lastReading;

  /** A series at zero, which appears in this reading. */
  Tally(Meter.Id id, int size, Reading reading) {
    gauge = id.getType() == Meter.Type.GAUGE;
    startMillis = reading.fromMillis();
    cells = new double[size];
    baseline = new double[size];
    appeared = reading;
    lastReading = reading.number();
  }

  /** Makes the series part of a reading, before anything is added. A gauge starts again at zero. */
  void open(Reading reading) {
    if (reading.number() > lastReading + 1) {
      appeared = reading;
      baseline = cells.clone();
    }
    if (gauge && reading.number() > lastReading) {
      cells[0] = 0;
    }
    lastReading = reading.number();
  }

  void add(double[] amounts) {
    for (int i = 0; i < cells.length; i++) {
      cells[i] += amounts[i];
    }
  }

  double[] cells() {
    return cells;
  }

  /** The value just before {@link #appeared}. A gauge has no history, and gives its value. */
  double[] baseline() {
    return gauge ? cells : baseline;
  }

  /** The reading in which the series was new, or came back after an absence. */
  Reading appeared() {
    return appeared;
  }

  /** When the series was zero, from the run's start. */
  long startMillis() {
    return startMillis;
  }
}
