package io.rmrscope.compare;

import io.rmrscope.compare.Evidence.Range;
import org.jspecify.annotations.Nullable;

/** The test of one metric of one lock. docs/compare-method.md gives the method. */
sealed interface Trial {

  /**
   * Decides.
   *
   * @param tests how many tests share the permitted error
   */
  Change decide(Rules rules, int tests);

  /** One that has its verdict without a test, and so takes no share of the error. */
  record Settled(Metric metric, double a, double b, Verdict verdict, String reason)
      implements Trial {

    static Settled untestable(Metric metric, double a, double b, String reason) {
      return new Settled(metric, a, b, Verdict.NOT_ENOUGH_DATA, reason);
    }

    /** Every sample of both sides is below the smallest change. */
    static Settled negligible(Metric metric, double a, double b) {
      String limit = Wording.value(metric, metric.smallestChange());
      return new Settled(metric, a, b, Verdict.NO_DIFFERENCE, "both under " + limit);
    }

    @Override
    public Change decide(Rules rules, int tests) {
      return new Change(
          metric, a, b, null, verdict, reason, null, verdict == Verdict.NO_DIFFERENCE, false);
    }
  }

  /** One that rests on an interval. */
  record Tested(Metric metric, Evidence evidence) implements Trial {
    /** A verdict that needs more than this many times the samples at hand is out of reach. */
    private static final int MAX_GROWTH = 100;

    @Override
    public Change decide(Rules rules, int tests) {
      double error = 1 - rules.confidence();
      double tail = error / 2 / tests;
      Range range = evidence.range(tail);
      Verdict verdict = verdict(range, rules);
      boolean open = verdict == Verdict.NOT_ENOUGH_DATA;
      // A gate passes only if every one of its bounds holds, so they need no correction.
      Range bound = evidence.range(error);
      double worst = metric.higherIsBetter() ? -bound.low() : bound.high();
      return new Change(
          metric,
          base(),
          metric.fromScale(evidence.b()),
          new Change.Interval(shown(change()), shown(range.low()), shown(range.high())),
          verdict,
          open ? whyOpen(range) : null,
          open ? shortfall(tail, rules) : null,
          verdict != Verdict.WORSE && worst < threshold(rules.resolution()),
          false);
    }

    private Verdict verdict(Range range, Rules rules) {
      boolean excludesZero = range.low() > 0 || range.high() < 0;
      if (excludesZero && Math.abs(change()) >= threshold(rules.minEffect())) {
        return (change() > 0) == metric.higherIsBetter() ? Verdict.BETTER : Verdict.WORSE;
      }
      return Math.max(-range.low(), range.high()) < threshold(rules.resolution())
          ? Verdict.NO_DIFFERENCE
          : Verdict.NOT_ENOUGH_DATA;
    }

    private String whyOpen(Range range) {
      return range.low() > 0 || range.high() < 0 ? "barely too small to count" : evidence.whyWide();
    }

    /** Bisects for the fewest samples that would give a verdict, if the estimate stays. */
    private @Nullable Shortfall shortfall(double tail, Rules rules) {
      int tooFew = Math.max(evidence.samples(), Rules.MIN_RUNS - 1);
      int enough = evidence.samples() * MAX_GROWTH;
      if (!settles(enough, tail, rules)) {
        return null;
      }
      while (enough - tooFew > 1) {
        int middle = (tooFew + enough) >>> 1;
        if (settles(middle, tail, rules)) {
          enough = middle;
        } else {
          tooFew = middle;
        }
      }
      return evidence.shortfall(enough);
    }

    private boolean settles(int samples, double tail, Rules rules) {
      return verdict(evidence.expected(tail, samples), rules) != Verdict.NOT_ENOUGH_DATA;
    }

    private double base() {
      return metric.fromScale(evidence.a());
    }

    private double change() {
      return evidence.b() - evidence.a();
    }

    /** A fraction of side A's value on the analysed scale, and at least the smallest change. */
    private double threshold(double fraction) {
      double size = Math.max(fraction * base(), metric.smallestChange());
      return metric.isRatio() ? Math.log1p(size / (base() + metric.offset())) : size;
    }

    private double shown(double scaled) {
      if (!metric.isRatio() || scaled == 0) {
        return scaled;
      }
      double relative = Math.expm1(scaled) * (1 + metric.offset() / base());
      return Math.max(-1, Math.min(relative, Float.MAX_VALUE));
    }
  }
}
