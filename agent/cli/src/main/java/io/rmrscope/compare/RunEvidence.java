package io.rmrscope.compare;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs as samples.
 *
 * @param byRound the variance of the change where the runs were made in rounds
 */
record RunEvidence(
    Estimate before, Estimate after, int runsA, int runsB, @Nullable Variance byRound)
    implements Evidence {

  /** Tests those of the runs that have enough passages. */
  static Trial trial(Metric metric, List<Observation> allA, List<Observation> allB) {
    List<Observation> a = usable(allA);
    List<Observation> b = usable(allB);
    if (a.isEmpty() || b.isEmpty()) {
      String reason =
          allA.isEmpty() || allB.isEmpty()
              ? metric.whyMissing() + " in " + sides(allA.isEmpty(), allB.isEmpty())
              : metric.whyTooFew() + " in " + sides(a.isEmpty(), b.isEmpty());
      return Trial.Settled.untestable(
          metric, Estimate.value(metric, allA), Estimate.value(metric, allB), reason);
    } else if (Stream.concat(a.stream(), b.stream())
        .allMatch(x -> metric.isNegligible(x.value()))) {
      return Trial.Settled.negligible(metric, Estimate.value(metric, a), Estimate.value(metric, b));
    }
    return new Trial.Tested(
        metric,
        new RunEvidence(
            Estimate.of(metric, a, b),
            Estimate.of(metric, b, a),
            a.size(),
            b.size(),
            Pairing.varianceOfChange(metric, a, b)));
  }

  @Override
  public double a() {
    return before.mean();
  }

  @Override
  public double b() {
    return after.mean();
  }

  /**
   * Pairing removes drift but halves the degrees of freedom, so either margin may be the narrower.
   * Each gets half of the error, which pays for choosing after the fact.
   */
  @Override
  public Range range(double tail) {
    Variance apart = before.variance().plus(after.variance());
    return Range.around(
        b() - a(),
        byRound == null
            ? apart.margin(tail)
            : Math.min(apart.margin(tail / 2), byRound.margin(tail / 2)));
  }

  @Override
  public int samples() {
    return Math.min(runsA, runsB);
  }

  @Override
  public Range expected(double tail, int samples) {
    Variance apart =
        grown(before.variance(), runsA, samples).plus(grown(after.variance(), runsB, samples));
    return Range.around(
        b() - a(),
        byRound == null
            ? apart.safeMargin(tail)
            : Math.min(
                apart.safeMargin(tail / 2), grown(byRound, runsA, samples).safeMargin(tail / 2)));
  }

  private static Variance grown(Variance ofMean, int runs, int wanted) {
    int total = Math.max(runs, wanted);
    return new Variance(ofMean.value() * runs / total, total - 1);
  }

  @Override
  public Shortfall shortfall(int samples) {
    return new Shortfall(
        (long) samples - samples(), Shortfall.Unit.RUNS, samples() < Rules.MIN_RUNS);
  }

  @Override
  public String whyWide() {
    return samples() < Rules.MIN_RUNS ? "too few runs" : "the runs vary too much";
  }

  private static String sides(boolean inA, boolean inB) {
    return inA && inB ? "A and B" : inA ? "A" : "B";
  }

  private static List<Observation> usable(List<Observation> runs) {
    return runs.stream().filter(Observation::isUsable).toList();
  }
}
