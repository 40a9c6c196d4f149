package io.rmrscope.compare;

import io.rmrscope.report.Model;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is compared. Each is one number per run: a mean, a percentile, a rate or an index. */
public enum Metric {
  RMR_DSM(Model.DSM),
  RMR_CC(Model.CC),
  RMR_LINE(Model.LINE),
  /** The {@code line} count, priced. */
  TRANSFER("transfer", "nanoseconds", 10, Model.LINE),
  /** The sum of all threads' waits, which is what a lock costs its service. */
  WAITED("waited", "nanoseconds per second", 1e6),
  WAIT("wait", "nanoseconds", 20),
  WAIT_P99("wait.p99", "nanoseconds", 1000),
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
  FAIRNESS("fairness", "Jain's index", 0.05),
  /** As a load tool measured it. */
  LOAD_THROUGHPUT("load.throughput", "requests per second", 0),
  LOAD_P99("load.p99", "nanoseconds", 1000);

  /** All that a report has. */
  static final List<Metric> OF_LOCKS =
      Arrays.stream(values()).filter(metric -> !metric.isOfLoad()).toList();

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

  /** Whether a value is so small that no change between two such values would count. */
  boolean isNegligible(double value) {
    return (this == WAITED || this == WAIT_P99) && value < smallestChange;
  }

  boolean isOfLoad() {
    return this == LOAD_THROUGHPUT || this == LOAD_P99;
  }

  boolean higherIsBetter() {
    return this == THROUGHPUT || this == FAIRNESS || this == LOAD_THROUGHPUT;
  }

  /** Whether noise multiplies the value, so that it is analysed as a logarithm. */
  boolean isRatio() {
    return model == null && this != FAIRNESS;
  }

  /** Whether the value comes from traced passages, and so has a histogram. */
  boolean isPerPassage() {
    return this != THROUGHPUT && this != FAIRNESS && this != WAITED && !isOfLoad();
  }

  boolean isPercentile() {
    return this == WAIT_P99 || this == HOLD || this == HOLD_P90 || this == HOLD_P99;
  }

  int percentile() {
    return switch (this) {
      case HOLD -> 50;
      case HOLD_P90 -> 90;
      case HOLD_P99, WAIT_P99 -> 99;
      default -> throw new IllegalStateException(this + " is not a percentile");
    };
  }

  /** Whether it watches the long holds that {@link #HOLD} leaves out. */
  boolean isTailOfHold() {
    return this == HOLD_P90 || this == HOLD_P99 || this == HOLD_MEAN;
  }

  /** Added to a value before its logarithm is taken, since time waited is often 0. */
  double offset() {
    return this == WAITED ? smallestChange / 10 : 0;
  }

  /** Why a run has no value. */
  String whyMissing() {
    return isOfLoad() ? "no figure" : isPerPassage() ? "nothing traced" : "too few time slices";
  }

  /** Why a run's value is of no use. */
  String whyTooFew() {
    return switch (this) {
      case WAITED -> "no length of run";
      case WAIT_P99, HOLD_P99 -> "too few passages";
      default -> "under " + Rules.MIN_PASSAGES + " passages a run";
    };
  }

  /** Takes a value to the scale on which it is analysed. A time can be 0 on a coarse clock. */
  double toScale(double value) {
    return isRatio() ? Math.log(Math.max(value + offset(), higherIsBetter() ? 1e-9 : 1)) : value;
  }

  double fromScale(double scaled) {
    double value = isRatio() ? Math.exp(scaled) - offset() : scaled;
    return this == WAITED && value < 1e-3 ? 0 : value; // The rounding error of a 0.
  }

  /**
   * The standard deviation between JVM runs that is assumed where there are too few to measure it,
   * on the analysed scale. One run cannot show what another compilation or placement would do.
   *
   * @param passageDeviation the standard deviation between the run's passages
   */
  double assumedRunDeviation(double value, double passageDeviation) {
    return switch (this) {
      case WAIT, LOAD_P99 -> 0.35;
      case WAITED, WAIT_P99 -> 0.5;
      // A few cache misses or one inlining decision are much of a short hold.
      case HOLD -> Math.min(0.35, Math.hypot(0.05, 200 / Math.max(value, 1)));
      case HOLD_P90, HOLD_MEAN ->
          Math.hypot(0.15, HOLD.assumedRunDeviation(value, passageDeviation));
      case HOLD_P99 -> Math.hypot(0.35, HOLD.assumedRunDeviation(value, passageDeviation));
      case THROUGHPUT, LOAD_THROUGHPUT -> 0.15;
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
