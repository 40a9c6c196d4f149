package io.rmrscope.compare;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.rmrscope.report.Aliases;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Pairs the locks of two sides and tests each metric of each pair. */
public final class Comparisons {
  private Comparisons() {}

  /**
   * Compares each candidate with the baseline. All the tests share one permitted error.
   *
   * @param wanted the locks to compare, by name or by alias
   * @throws io.rmrscope.report.BadReportException if the runs differ in mode or kind of node
   */
  public static List<Comparison> of(
      Side baseline, List<Side> candidates, Predicate<LockId> wanted, Rules rules) {
    List<Report> runs =
        Stream.concat(Stream.of(baseline), candidates.stream())
            .flatMap(side -> side.runs().stream())
            .toList();
    Aliases aliases = new Aliases(runs);
    Set<LockId> chosen =
        runs.stream()
            .flatMap(run -> aliases.rename(run).locks().stream())
            .filter(entry -> LockId.allOf(entry).anyMatch(wanted))
            .map(LockId::of)
            .collect(toSet());
    List<Side> renamed = candidates.stream().map(side -> side.renamed(aliases)).toList();
    return byName(baseline.renamed(aliases), renamed, chosen::contains, rules);
  }

  private static List<Comparison> byName(
      Side baseline, List<Side> candidates, Predicate<LockId> wanted, Rules rules) {
    Map<LockId, List<LockRun>> before = locks(baseline, wanted);
    List<Plan> plans = new ArrayList<>();
    for (Side candidate : candidates) {
      Caveats.requireComparable(baseline, candidate);
      Map<LockId, List<LockRun>> after = locks(candidate, wanted);
      List<Pair> pairs = new ArrayList<>();
      before.forEach(
          (id, runs) -> {
            List<LockRun> others = after.get(id);
            if (others != null) {
              pairs.add(Pair.of(id, runs, others, rules));
            }
          });
      pairs.sort(Comparator.comparingLong(Pair::acquisitions).reversed());
      plans.add(new Plan(candidate, pairs, only(before, after), only(after, before)));
    }
    int tests =
        (int)
            plans.stream()
                .flatMap(plan -> plan.pairs.stream())
                .flatMap(pair -> pair.trials.stream())
                .filter(Trial::isTestable)
                .count();
    List<Comparison> comparisons = new ArrayList<>();
    for (Plan plan : plans) {
      List<Comparison.Lock> locks = plan.pairs.stream().map(p -> p.decide(rules, tests)).toList();
      List<String> notes =
          Caveats.of(baseline, plan.side, locks, plan.pairs.stream().map(Pair::bases).toList());
      comparisons.add(
          new Comparison(baseline, plan.side, rules, tests, locks, plan.onlyA, plan.onlyB, notes));
    }
    return comparisons;
  }

  private static Map<LockId, List<LockRun>> locks(Side side, Predicate<LockId> wanted) {
    Map<LockId, List<LockRun>> locks = side.locks();
    locks.keySet().removeIf(wanted.negate());
    return locks;
  }

  private static List<LockId> only(Map<LockId, ?> in, Map<LockId, ?> notIn) {
    return in.keySet().stream().filter(id -> !notIn.containsKey(id)).toList();
  }

  private record Plan(Side side, List<Pair> pairs, List<LockId> onlyA, List<LockId> onlyB) {}

  private record Pair(
      LockId id, List<LockRun> a, List<LockRun> b, List<Trial> trials, Map<Metric, Basis> bases) {

    static Pair of(LockId id, List<LockRun> a, List<LockRun> b, Rules rules) {
      List<Trial> trials = new ArrayList<>();
      Map<Metric, Basis> bases = new EnumMap<>(Metric.class);
      double cost =
          both(a, b).mapToDouble(LockRun::transferCost).filter(c -> c > 0).average().orElse(0);
      for (Metric metric : Metric.values()) {
        boolean inA = a.stream().anyMatch(run -> run.has(metric));
        boolean inB = b.stream().anyMatch(run -> run.has(metric));
        // An earlier release's report has no line model, and no further run would give it one.
        if (metric.model() == Model.LINE ? inA && inB : inA || inB) {
          Basis basis = Basis.of(both(a, b).toList(), metric, rules);
          bases.put(metric, basis);
          trials.add(
              new Trial(
                  metric,
                  observe(a, metric, cost, rules, basis),
                  observe(b, metric, cost, rules, basis)));
        }
      }
      return new Pair(id, a, b, trials, bases);
    }

    private static List<Observation> observe(
        List<LockRun> runs, Metric metric, double transferCost, Rules rules, Basis basis) {
      List<LockRun> recorded = runs.stream().filter(run -> run.has(metric)).toList();
      return metric == Metric.TRANSFER
          ? Observation.ofTransfers(recorded, transferCost, rules, basis)
          : Observation.allOf(recorded, metric, rules, basis);
    }

    long acquisitions() {
      return both(a, b).mapToLong(LockRun::acquisitions).sum();
    }

    Comparison.Lock decide(Rules rules, int tests) {
      return new Comparison.Lock(
          id,
          kinds(a),
          kinds(b),
          bases.get(Metric.WAIT) != Basis.WHOLE,
          both(a, b).allMatch(run -> run.acquisitions() < Rules.MIN_PASSAGES),
          Tail.applyTo(trials.stream().map(trial -> trial.decide(rules, tests)).toList(), rules));
    }

    private static String kinds(List<LockRun> runs) {
      return runs.stream().flatMap(LockRun::kinds).distinct().sorted().collect(joining(" + "));
    }

    private static Stream<LockRun> both(List<LockRun> a, List<LockRun> b) {
      return Stream.concat(a.stream(), b.stream());
    }
  }
}
