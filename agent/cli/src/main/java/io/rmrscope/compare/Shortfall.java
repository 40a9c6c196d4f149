package io.rmrscope.compare;

import io.rmrscope.report.Units;

/** About how much more data would settle an open verdict: runs of each side, or time in turns. */
public record Shortfall(long amount, Unit unit) {

  /** What is counted. */
  public enum Unit {
    RUNS,
    SECONDS
  }

  @Override
  public String toString() {
    return unit == Unit.RUNS
        ? Wording.counted(amount, "more run")
        : Units.nanos(1e9 * (double) amount) + " more";
  }
}
