package io.rmrscope.compare;

import static java.util.stream.Collectors.joining;

import io.rmrscope.report.Model;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The tests of one lock, before it is known how many share the error.
 *
 * @param kinds the algorithm or type on side A, and that on side B
 * @param bases what each metric was taken from
 */
record LockTrials(
    LockId id,
    List<LockRun> a,
    List<LockRun> b,
    List<String> kinds,
    boolean inTurns,
    List<Trial> trials,
    Map<Metric, Basis> bases) {

  /**
   * Tests those of {@code metrics} that the runs have.
   *
   * @param a the lock in each run of side A, also in those that never used it
   */
  static LockTrials of(
      LockId id, List<LockRun> a, List<LockRun> b, List<Metric> metrics, Rules rules) {
    List<Trial> trials = new ArrayList<>();
    Map<Metric, Basis> bases = new EnumMap<>(Metric.class);
    List<LockRun> used = both(a, b).filter(LockRun::used).toList();
    double cost =
        used.stream().mapToDouble(LockRun::transferCost).filter(c -> c > 0).average().orElse(0);
    for (Metric metric : metrics) {
      List<LockRun> inA = a.stream().filter(run -> run.has(metric)).toList();
      List<LockRun> inB = b.stream().filter(run -> run.has(metric)).toList();
      // An earlier release's report has no line model, and no further run would give it one.
      boolean lacking =
          metric.model() == Model.LINE
              ? inA.isEmpty() || inB.isEmpty()
              : inA.isEmpty() && inB.isEmpty();
      if (!lacking) {
        Basis basis = Basis.of(used, metric, rules);
        bases.put(metric, basis);
        trials.add(
            RunEvidence.trial(
                metric,
                observe(inA, metric, cost, rules, basis),
                observe(inB, metric, cost, rules, basis)));
      }
    }
    return new LockTrials(id, a, b, List.of(kinds(a), kinds(b)), false, trials, bases);
  }

  private static List<Observation> observe(
      List<LockRun> runs, Metric metric, double transferCost, Rules rules, Basis basis) {
    return switch (metric) {
      case TRANSFER -> Observation.ofTransfers(runs, transferCost, rules, basis);
      case WAITED -> runs.stream().map(run -> Waiting.timeWaited(run, rules, basis)).toList();
      case WAIT_P99 -> runs.stream().flatMap(run -> Waiting.tail(run).stream()).toList();
      default -> Observation.allOf(runs, metric, rules, basis);
    };
  }

  /** With the tests of the turns that these two algorithms took. */
  LockTrials inTurns(String labelA, String labelB, List<Trial> more) {
    List<Trial> all = Stream.concat(trials.stream(), more.stream()).toList();
    return new LockTrials(id, a, b, List.of(labelA, labelB), true, all, bases);
  }

  long acquisitions() {
    return both(a, b).mapToLong(LockRun::acquisitions).sum();
  }

  Comparison.Lock decide(Rules rules, int tests) {
    // The counts of turns come from whole entries, and no further run would add to them.
    List<Change> changes =
        trials.stream()
            .map(trial -> trial.decide(rules, tests))
            .map(c -> inTurns && c.metric().model() != null ? c.outOfReach("one figure a side") : c)
            .toList();
    return new Comparison.Lock(
        id,
        kinds.get(0),
        kinds.get(1),
        inTurns
            || (both(a, b).anyMatch(LockRun::hasAlgorithm) && !kinds.get(0).equals(kinds.get(1))),
        bases.get(Metric.WAIT) != Basis.WHOLE,
        !inTurns && both(a, b).allMatch(run -> run.acquisitions() < Rules.MIN_PASSAGES),
        Tail.applyTo(changes, rules),
        Suspect.of(a, b));
  }

  private static String kinds(List<LockRun> runs) {
    return runs.stream().flatMap(LockRun::kinds).distinct().sorted().collect(joining(" + "));
  }

  private static Stream<LockRun> both(List<LockRun> a, List<LockRun> b) {
    return Stream.concat(a.stream(), b.stream());
  }
}
