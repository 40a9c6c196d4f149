package io.rmrscope.compare;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All the tests of one candidate against its baseline.
 *
 * @param notes what limits the comparison, given the verdicts on {@code locks}
 */
record Plan(
    Side a,
    Side b,
    List<Trial> load,
    List<LockTrials> locks,
    List<LockTrials> onlyA,
    List<LockTrials> onlyB,
    Function<List<Comparison.Lock>, List<String>> notes) {

  /** Decides them all, with one permitted error between them. */
  static List<Comparison> decide(List<Plan> plans, Rules rules) {
    int tests =
        (int) plans.stream().flatMap(Plan::trials).filter(Trial.Tested.class::isInstance).count();
    return plans.stream().map(plan -> plan.decide(rules, tests)).toList();
  }

  private Stream<Trial> trials() {
    return Stream.concat(
        load.stream(),
        Stream.of(locks, onlyA, onlyB).flatMap(List::stream).flatMap(l -> l.trials().stream()));
  }

  private Comparison decide(Rules rules, int tests) {
    List<Comparison.Lock> decided = busiestFirst(locks, rules, tests);
    return new Comparison(
        a,
        b,
        rules,
        tests,
        load.stream().map(trial -> trial.decide(rules, tests)).toList(),
        decided,
        busiestFirst(onlyA, rules, tests),
        busiestFirst(onlyB, rules, tests),
        notes.apply(decided));
  }

  private static List<Comparison.Lock> busiestFirst(List<LockTrials> all, Rules rules, int tests) {
    return all.stream()
        .sorted(Comparator.comparingLong(LockTrials::acquisitions).reversed())
        .map(lock -> lock.decide(rules, tests))
        .toList();
  }
}
