package io.rmrscope.compare;

import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * One metric of one lock in one run.
 *
 * @param start when the run began, in any unit
 * @param passages how many of equal weight the value rests on
 * @param drift how the value moved within the run, on the analysed scale
 * @param assumed the assumed variance between runs, on the analysed scale
 */
record Observation(long start, double value, double passages, Variance drift, double assumed) {

  /** A run without slices is taken to hold at most this many independent passages. */
  private static final int INDEPENDENT_PASSAGES = 10;

  /** A percentile with fewer passages beyond it is only the longest that happened to be traced. */
  private static final int BEYOND_PERCENTILE = 3;

  /** The relative drift of throughput or fairness that is assumed where start-up is included. */
  private static final double UNSLICED_DEVIATION = 0.35;

  /** A normal distribution's quartiles lie this many standard deviations from its median. */
  private static final double NORMAL_QUARTILE = 0.6745;

  /** The share of a normal sample that the median absolute deviation makes use of. */
  private static final double MAD_EFFICIENCY = 0.3675;

  /** The runs that recorded the metric. */
  static List<Observation> allOf(List<LockRun> runs, Metric metric, Rules rules, Basis basis) {
    return runs.stream()
        .map(run -> of(run, metric, window(run, rules, basis)))
        .filter(observation -> Double.isFinite(observation.value))
        .toList();
  }

  /**
   * The same for {@link Metric#TRANSFER}. Each run measures its own cost of a transfer, with noise
   * that says nothing of the lock, so all are priced alike here.
   */
  static List<Observation> ofTransfers(List<LockRun> runs, double cost, Rules rules, Basis basis) {
    return runs.stream()
        .map(
            run ->
                of(run, Metric.RMR_LINE, window(run, rules, basis)).times(run.nanosPerMiss(cost)))
        .filter(observation -> Double.isFinite(observation.value))
        .toList();
  }

  private Observation times(double factor) {
    double square = factor * factor;
    Variance scaled = new Variance(square * drift.value(), drift.freedom());
    return new Observation(start, factor * value, passages, scaled, square * assumed);
  }

  private static @Nullable Window window(LockRun run, Rules rules, Basis basis) {
    Window steady = basis == Basis.WHOLE ? null : Window.steady(run.slices(), rules.warmUp());
    return steady != null && basis == Basis.SLICE_MEANS ? steady.withMeanHolds() : steady;
  }

  /** A figure for each round, where NaN is none, of which nothing else is known. */
  static List<Observation> ofRounds(Metric metric, List<Double> figures) {
    double assumed = Math.pow(metric.assumedRunDeviation(0, 0), 2);
    return IntStream.range(0, figures.size())
        .filter(round -> Double.isFinite(figures.get(round)))
        .mapToObj(
            round ->
                new Observation(
                    round, figures.get(round), Rules.MIN_PASSAGES, Variance.known(0), assumed))
        .toList();
  }

  boolean isUsable() {
    return passages >= Rules.MIN_PASSAGES;
  }

  private static Observation of(LockRun run, Metric metric, @Nullable Window steady) {
    Histogram histogram = LockRun.histogram(List.of(run), metric);
    double value = steady == null ? wholeRun(run, metric, histogram) : steady.value(metric);
    double passages = (double) run.acquisitions();
    if (metric.isPerPassage()) {
      passages = steady == null ? run.samples() : Math.min(run.samples(), steady.samples());
    }
    double[] batches =
        steady == null
            ? new double[0]
            : steady.batches().stream()
                .mapToDouble(batch -> batch.value(metric))
                .filter(Double::isFinite)
                .toArray();
    Variance drift =
        batches.length > 1
            ? between(batches, metric)
            : unsliced(histogram, metric, value, passages);
    if (metric.isRatio()) {
      // The variance of the logarithm, as for a log-normal. Taking logarithms would fail on a 0.
      drift =
          new Variance(Math.log1p(drift.value() / Math.max(value * value, 1e-18)), drift.freedom());
    }
    if (metric.isPercentile() && metric != Metric.HOLD && batches.length <= 1) {
      drift = Tail.steepness(histogram, metric);
      boolean known = passages * (100 - metric.percentile()) >= 100 * BEYOND_PERCENTILE;
      passages = known ? passages : 0;
    }
    double assumed = metric.assumedRunDeviation(value, histogram.getStdDeviation());
    return new Observation(
        run.report().run().startMillis(), value, passages, drift, assumed * assumed);
  }

  /** Not divided by the number of batches: what moves a batch can also move a whole run. */
  private static Variance between(double[] batches, Metric metric) {
    if (metric != Metric.HOLD) {
      return new Variance(StatUtils.variance(batches), batches.length - 1);
    }
    // As robust as the value itself, at the price of most of the degrees of freedom.
    double median = StatUtils.percentile(batches, 50);
    double[] distances = Arrays.stream(batches).map(batch -> Math.abs(batch - median)).toArray();
    double deviation = StatUtils.percentile(distances, 50) / NORMAL_QUARTILE;
    return new Variance(deviation * deviation, MAD_EFFICIENCY * batches.length);
  }

  private static Variance unsliced(
      Histogram histogram, Metric metric, double value, double passages) {
    if (!metric.isPerPassage()) {
      return Variance.known(Math.pow(UNSLICED_DEVIATION * value, 2));
    }
    double deviation =
        metric == Metric.HOLD
            ? span(histogram, 25, 75) / (2 * NORMAL_QUARTILE)
            : histogram.getStdDeviation();
    // A lock with few passages had them in a burst or two, as at start-up.
    double independent = Math.max(1, Math.min(INDEPENDENT_PASSAGES, passages / Rules.MIN_PASSAGES));
    return new Variance(deviation * deviation / independent, INDEPENDENT_PASSAGES - 1);
  }

  private static double span(Histogram histogram, double from, double to) {
    return (double) (histogram.getValueAtPercentile(to) - histogram.getValueAtPercentile(from));
  }

  private static double wholeRun(LockRun run, Metric metric, Histogram histogram) {
    if (metric.isPerPassage()) {
      double value =
          metric.isPercentile()
              ? (double) histogram.getValueAtPercentile(metric.percentile())
              : histogram.getMean();
      return histogram.getTotalCount() == 0 ? Double.NaN : value;
    }
    List<Slice> slices = Window.busy(run.slices());
    if (metric == Metric.THROUGHPUT && slices.size() < 2) {
      // One slice does not tell how much of it the lock was in use for.
      double millis = slices.isEmpty() ? (double) run.report().run().durationMillis() : Double.NaN;
      return (double) run.acquisitions() * 1000 / millis;
    }
    return Window.whole(slices).value(metric);
  }
}
