package io.rmrscope.compare;

import io.rmrscope.report.Model;
import org.jspecify.annotations.Nullable;

/** What is compared. Each is one number per run: a mean, a percentile, a rate or an index. */
public enum Metric {
  RMR_DSM(Model.DSM),
  RMR_CC(Model.CC),
  RMR_LINE(Model.LINE),
  /** The {@code line} count, priced. */
  TRANSFER("transfer", "nanoseconds", 10, Model.LINE),
  WAIT("wait", "nanoseconds", 20),
  /**
   * The median. One descheduled holder can outweigh a thousand passages, and would hide any change
   * in the mean.
   */
  HOLD("hold", "nanoseconds", 20),
  /** The 90th percentile, which sees a change in a minority of the holds. */
  HOLD_P90("hold.p90", "nanoseconds", 20),
  HOLD_P99("hold.p99", "nanoseconds", 20),
  /** The mean, which sees the rare long holds that no percentile does. */
  HOLD_MEAN("hold.mean", "nanoseconds", 20),
  THROUGHPUT("throughput", "acquisitions per second", 0),
  FAIRNESS("fairness", "Jain's index", 0.05);

  private final String label;
  private final String unit;
  private final double smallestChange;
  private final @Nullable Model model;

  Metric(Model model) {
    this("rmr." + model.id(), "references", 0.5, model);
  }

  Metric(String label, String unit, double smallestChange) {
    this(label, unit, smallestChange, null);
  }

  Metric(String label, String unit, double smallestChange, @Nullable Model model) {
    this.model = model;
    this.label = label;
    this.unit = unit;
    this.smallestChange = smallestChange;
  }

  /** The model whose RMRs this is the mean of, or rests on; or null. */
  @Nullable Model model() {
    return model;
  }

  String unit() {
    return unit;
  }

  /** A change below this, in the metric's unit, is ignored however large it is in percent. */
  double smallestChange() {
    return smallestChange;
  }

  boolean higherIsBetter() {
    return this == THROUGHPUT || this == FAIRNESS;
  }

  /** Whether noise multiplies the value, so that it is analysed as a logarithm. */
  boolean isRatio() {
    return model == null && this != FAIRNESS;
  }

  /** Whether the value comes from traced passages, and so has a histogram. */
  boolean isPerPassage() {
    return this != THROUGHPUT && this != FAIRNESS;
  }

  boolean isPercentile() {
    return this == HOLD || this == HOLD_P90 || this == HOLD_P99;
  }

  int percentile() {
    return switch (this) {
      case HOLD -> 50;
      case HOLD_P90 -> 90;
      case HOLD_P99 -> 99;
      default -> throw new IllegalStateException(this + " is not a percentile");
    };
  }

  /** Whether it watches the long holds that {@link #HOLD} leaves out. */
  boolean isTailOfHold() {
    return this == HOLD_P90 || this == HOLD_P99 || this == HOLD_MEAN;
  }

  /** Takes a value to the scale on which it is analysed. A time can be 0 on a coarse clock. */
  double toScale(double value) {
    return isRatio()
        ? Math.log(Math.max(value, this == THROUGHPUT ? Double.MIN_NORMAL : 1))
        : value;
  }

  double fromScale(double scaled) {
    return isRatio() ? Math.exp(scaled) : scaled;
  }

  /**
   * The standard deviation between JVM runs that is assumed where there are too few to measure it,
   * on the analysed scale. One run cannot show what another compilation or placement would do.
   *
   * @param passageDeviation the standard deviation between the run's passages
   */
  double assumedRunDeviation(double value, double passageDeviation) {
    return switch (this) {
      case WAIT -> 0.35;
      // A few cache misses or one inlining decision are much of a short hold.
      case HOLD -> Math.min(0.35, Math.hypot(0.05, 200 / Math.max(value, 1)));
      case HOLD_P90, HOLD_MEAN ->
          Math.hypot(0.15, HOLD.assumedRunDeviation(value, passageDeviation));
      case HOLD_P99 -> Math.hypot(0.35, HOLD.assumedRunDeviation(value, passageDeviation));
      case THROUGHPUT -> 0.15;
      case FAIRNESS -> 0.05;
      // RMRs. A count that is the same in every passage owes nothing to timing.
      default -> Math.min(passageDeviation, 0.25 + 0.15 * value);
    };
  }

  @Override
  public String toString() {
    return label;
  }
}
