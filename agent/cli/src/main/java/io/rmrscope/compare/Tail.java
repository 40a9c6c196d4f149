package io.rmrscope.compare;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Keeps {@code hold} from saying "no difference" where only the median stood still. */
final class Tail {
  private Tail() {}

  /** The changes of one lock, with such a verdict replaced by that of the long holds. */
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
