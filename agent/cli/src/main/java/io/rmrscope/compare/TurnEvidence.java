package io.rmrscope.compare;

import io.rmrscope.report.Turns;
import io.rmrscope.report.Turns.Sample;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Rounds of turns as paired samples, so that whatever moves a whole round cancels.
 *
 * <p>A percentile is judged by the mean of the rounds' log ratios. A rate is judged by the ratio of
 * its totals, with Fieller's interval: a turn may have none of it, and logarithms would call an
 * algorithm better that seldom waits but then for long.
 *
 * @param x side A's figure in each round: a logarithm, or a rate times the round's weight
 * @param y side B's
 * @param roundNanos how long a mean round lasted
 */
record TurnEvidence(boolean percentile, List<Double> x, List<Double> y, double roundNanos)
    implements Evidence {

  /** The metrics that a turn has. */
  static final List<Metric> METRICS =
      List.of(Metric.WAITED, Metric.WAIT, Metric.WAIT_P99, Metric.HOLD, Metric.THROUGHPUT);

  /** Under steady drift the second turn of a round always wins, and fewer can all fall one way. */
  static final int MIN_ROUNDS = 10;

  /** Whether any turn has what the metric needs. */
  static boolean has(Turns turns, Metric metric) {
    return turns.rounds().stream()
        .flatMap(List::stream)
        .anyMatch(sample -> Double.isFinite(value(sample, metric)));
  }

  /** Tests the algorithm at this position against the first. */
  static Trial trial(Metric metric, Turns turns, int side) {
    List<List<Sample>> rounds =
        turns.rounds().stream()
            .filter(round -> Double.isFinite(value(round.get(0), metric)))
            .filter(round -> Double.isFinite(value(round.get(side), metric)))
            .filter(round -> weight(round, metric) > 0)
            .toList();
    double nanos =
        turns.rounds().stream()
            .flatMap(List::stream)
            .mapToDouble(sample -> (double) Math.max(sample.nanos(), turns.turnNanos()))
            .sum();
    TurnEvidence evidence =
        new TurnEvidence(
            metric.isPercentile(),
            figures(rounds, 0, metric),
            figures(rounds, side, metric),
            nanos / rounds.size());
    double a = metric.fromScale(evidence.a());
    double b = metric.fromScale(evidence.b());
    if (rounds.size() < MIN_ROUNDS) {
      String reason = "%d of the %d rounds that a test needs".formatted(rounds.size(), MIN_ROUNDS);
      return Trial.Settled.untestable(metric, a, b, reason);
    }
    return metric.isNegligible(Math.max(a, b))
        ? Trial.Settled.negligible(metric, a, b)
        : new Trial.Tested(metric, evidence);
  }

  /** NaN where it is unknown. */
  private static double value(Sample sample, Metric metric) {
    double seconds = (double) sample.nanos() / 1e9;
    return switch (metric) {
      case THROUGHPUT -> known(sample.acquisitions()) / seconds;
      case WAITED -> (double) sample.waitedNanos() / seconds;
      case WAIT -> (double) sample.waitedNanos() / known(sample.acquisitions());
      case WAIT_P99 -> known(sample.waitP99Nanos());
      case HOLD -> known(sample.holdP50Nanos());
      default -> Double.NaN;
    };
  }

  private static double known(@Nullable Long value) {
    return value == null ? Double.NaN : value.doubleValue();
  }

  /** One for all of a round's turns, so that it favours no side. Joined rounds weigh more. */
  private static double weight(List<Sample> round, Metric metric) {
    ToDoubleFunction<Sample> size =
        sample -> metric == Metric.WAIT ? known(sample.acquisitions()) : (double) sample.nanos();
    return round.stream().mapToDouble(size).min().orElse(0);
  }

  private static List<Double> figures(List<List<Sample>> rounds, int side, Metric metric) {
    double meanWeight = rounds.stream().mapToDouble(r -> weight(r, metric)).average().orElse(1);
    return rounds.stream()
        .map(
            round -> {
              double log = metric.toScale(value(round.get(side), metric));
              return metric.isPercentile()
                  ? log
                  : Math.exp(log) * weight(round, metric) / meanWeight;
            })
        .toList();
  }

  @Override
  public double a() {
    return percentile ? mean(x) : Math.log(mean(x));
  }

  @Override
  public double b() {
    return percentile ? mean(y) : Math.log(mean(y));
  }

  @Override
  public Range range(double tail) {
    return within(new Variance(1, samples() - 1).over(samples()).margin(tail));
  }

  @Override
  public Range expected(double tail, int samples) {
    return within(new Variance(1, samples - 1).over(samples).safeMargin(tail));
  }

  /** The changes that leave the rounds' residuals a mean of under this many of their deviations. */
  private Range within(double deviations) {
    double square = deviations * deviations;
    if (percentile) {
      double variance = covariance(x, x) - 2 * covariance(x, y) + covariance(y, y);
      return Range.around(b() - a(), Math.sqrt(square * Math.max(0, variance)));
    }
    // For the ratio r the residuals are y - r x, and the condition is p r^2 - 2 q r + s < 0.
    double p = mean(x) * mean(x) - square * covariance(x, x);
    double q = mean(x) * mean(y) - square * covariance(x, y);
    double s = mean(y) * mean(y) - square * covariance(y, y);
    double sum = q + Math.sqrt(Math.max(0, q * q - p * s));
    return new Range(
        s > 0 ? Math.log(s / sum) : Double.NEGATIVE_INFINITY,
        p > 0 ? Math.log(sum / p) : Double.POSITIVE_INFINITY);
  }

  @Override
  public int samples() {
    return x.size();
  }

  @Override
  public Shortfall shortfall(int samples) {
    double seconds = Math.ceil((samples - samples()) * roundNanos / 1e9);
    return new Shortfall((long) seconds, Shortfall.Unit.SECONDS, false);
  }

  @Override
  public String whyWide() {
    return "the turns vary too much";
  }

  private static double mean(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).average().orElse(Double.NaN);
  }

  private static double covariance(List<Double> one, List<Double> other) {
    double meanOfOne = mean(one);
    double meanOfOther = mean(other);
    double sum = 0;
    for (int i = 0; i < one.size(); i++) {
      sum += (one.get(i) - meanOfOne) * (other.get(i) - meanOfOther);
    }
    return sum / (one.size() - 1);
  }
}
