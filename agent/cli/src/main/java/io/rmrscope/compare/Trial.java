package io.rmrscope.compare;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The test of one metric of one lock. docs/compare.md gives the method. */
record Trial(Metric metric, List<Observation> a, List<Observation> b) {

  /** Whether both sides have a run with enough passages. */
  boolean isTestable() {
    return !usable(a).isEmpty() && !usable(b).isEmpty();
  }

  /**
   * Decides.
   *
   * @param tests how many tests share the permitted error
   */
  Change decide(Rules rules, int tests) {
    if (!isTestable()) {
      String reason =
          a.isEmpty() || b.isEmpty()
              ? (metric.isPerPassage() ? "nothing traced in " : "too few time slices in ")
                  + sides(a.isEmpty(), b.isEmpty())
              : "under %d passages a run in %s"
                  .formatted(Rules.MIN_PASSAGES, sides(usable(a).isEmpty(), usable(b).isEmpty()));
      return new Change(
          metric,
          Estimate.value(metric, a),
          Estimate.value(metric, b),
          null,
          Verdict.NOT_ENOUGH_DATA,
          reason,
          false,
          false);
    }
    Estimate before = Estimate.of(metric, usable(a), usable(b));
    Estimate after = Estimate.of(metric, usable(b), usable(a));
    double base = metric.fromScale(before.mean());
    double change = after.mean() - before.mean();
    Variance variance = before.variance().plus(after.variance());
    double error = 1 - rules.confidence();
    Variance byRound = Pairing.varianceOfChange(metric, usable(a), usable(b));
    double margin = margin(variance, byRound, error / 2 / tests);
    double resolution = threshold(rules.resolution(), base);

    Verdict verdict;
    if (Math.abs(change) > margin && Math.abs(change) >= threshold(rules.minEffect(), base)) {
      verdict = (change > 0) == metric.higherIsBetter() ? Verdict.BETTER : Verdict.WORSE;
    } else if (Math.abs(change) + margin < resolution) {
      verdict = Verdict.NO_DIFFERENCE;
    } else {
      verdict = Verdict.NOT_ENOUGH_DATA;
    }
    // A gate passes only if every one of its bounds holds, so they need no correction.
    double worst = (metric.higherIsBetter() ? -change : change) + margin(variance, byRound, error);
    return new Change(
        metric,
        base,
        metric.fromScale(after.mean()),
        new Change.Interval(shown(change), shown(change - margin), shown(change + margin)),
        verdict,
        verdict == Verdict.NOT_ENOUGH_DATA ? whyWide() : null,
        verdict != Verdict.WORSE && worst < resolution,
        false);
  }

  /**
   * Pairing removes drift but halves the degrees of freedom, so either margin may be the narrower.
   * Each gets half of the error, which pays for choosing after the fact.
   */
  private static double margin(Variance apart, @Nullable Variance byRound, double tail) {
    return byRound == null
        ? apart.margin(tail)
        : Math.min(apart.margin(tail / 2), byRound.margin(tail / 2));
  }

  /** A fraction of side A's value on the analysed scale, and at least the smallest change. */
  private double threshold(double fraction, double base) {
    double size = Math.max(fraction * base, metric.smallestChange());
    return metric.isRatio() ? Math.log1p(size / base) : size;
  }

  private double shown(double scaled) {
    return metric.isRatio() ? Math.min(Math.expm1(scaled), Float.MAX_VALUE) : scaled;
  }

  private String whyWide() {
    boolean few = Stream.of(a, b).anyMatch(side -> usable(side).size() < Rules.MIN_RUNS);
    return few ? "too few runs" : "the runs vary too much";
  }

  private static String sides(boolean inA, boolean inB) {
    return inA && inB ? "A and B" : inA ? "A" : "B";
  }

  private static List<Observation> usable(List<Observation> runs) {
    return runs.stream().filter(Observation::isUsable).toList();
  }
}
