package io.rmrscope.compare;

import io.rmrscope.report.Histogram;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The few longest waits and holds, which a median does not see. */
final class Tail {
  private Tail() {}

  /**
   * How far a high percentile can move, as a variance of its logarithm, by the distribution on
   * either side of it. A few passages that lose the CPU, each standing for many, can raise it a
   * thousandfold.
   */
  static Variance steepness(Histogram values, Metric metric) {
    double above = 100.0 - metric.percentile();
    long[] ends = values.getValuesAtPercentiles(Math.max(50, 100 - 10 * above), 100 - above / 3);
    double deviation = (metric.toScale((double) ends[1]) - metric.toScale((double) ends[0])) / 2.5;
    return Variance.known(deviation * deviation);
  }

  /** Keeps {@code hold} from saying "no difference" where only the median stood still. */
  static List<Change> applyTo(List<Change> changes, Rules rules) {
    List<Change> tails = changes.stream().filter(c -> c.metric().isTailOfHold()).toList();
    return changes.stream()
        .map(
            change ->
                change.metric() == Metric.HOLD && change.verdict() == Verdict.NO_DIFFERENCE
                    ? overrule(change, tails, rules)
                    : change)
        .toList();
  }

  private static Change overrule(Change median, List<Change> tails, Rules rules) {
    return Stream.<Predicate<Change>>of(
            tail -> tail.verdict() == Verdict.WORSE,
            tail -> tail.verdict() == Verdict.BETTER,
            tail -> tail.verdict() == Verdict.NOT_ENOUGH_DATA && seemsToDiffer(tail, rules))
        .flatMap(test -> tails.stream().filter(test))
        .findFirst()
        .map(
            tail ->
                new Change(
                    median.metric(),
                    median.a(),
                    median.b(),
                    median.interval(),
                    tail.verdict(),
                    "in the tail, see " + tail.metric(),
                    tail.shortfall(),
                    median.worseRuledOut(),
                    true))
        .orElse(median);
  }

  private static boolean seemsToDiffer(Change tail, Rules rules) {
    double gap = Math.abs(tail.b() - tail.a());
    return gap >= rules.resolution() * Math.min(tail.a(), tail.b())
        && gap >= tail.metric().smallestChange();
  }
}
