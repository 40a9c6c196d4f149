package io.rmrscope.compare;

import io.rmrscope.report.Units;

/**
 * About how much more data would settle an open verdict: runs of each side, or time in turns.
 *
 * @param cautious whether it rests on assumed noise, which is usually more than the real one
 */
public record Shortfall(long amount, Unit unit, boolean cautious) {

  /** What is counted. */
  public enum Unit {
    RUNS,
    SECONDS
  }

  /** For the start of a sentence. */
  String roughly() {
    return cautious ? "Up" + toString().substring("up".length()) : "About " + this;
  }

  @Override
  public String toString() {
    return unit == Unit.RUNS
        ? (cautious ? "up to " : "") + Wording.counted(amount, "more run")
        : Units.nanos(1e9 * (double) amount) + " more";
  }
}
