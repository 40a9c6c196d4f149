package io.rmrscope.compare;

import static java.util.stream.Collectors.toSet;

import io.rmrscope.report.Aliases;
import io.rmrscope.report.Report;
import java.util.ArrayList;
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
    Side a = baseline.renamed(aliases);
    return Plan.decide(
        candidates.stream().map(b -> plan(a, b.renamed(aliases), chosen::contains, rules)).toList(),
        rules);
  }

  private static Plan plan(Side a, Side b, Predicate<LockId> wanted, Rules rules) {
    Caveats.requireComparable(a, b);
    Map<LockId, List<LockRun>> before = a.locks();
    Map<LockId, List<LockRun>> after = b.locks();
    List<LockTrials> both = new ArrayList<>();
    List<LockTrials> onlyA = new ArrayList<>();
    List<LockTrials> onlyB = new ArrayList<>();
    for (LockId id :
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .distinct()
            .filter(wanted)
            .toList()) {
      List<LockRun> inA = before.getOrDefault(id, List.of());
      List<LockRun> inB = after.getOrDefault(id, List.of());
      List<Metric> metrics =
          inA.isEmpty() || inB.isEmpty() ? List.of(Metric.WAITED) : Metric.OF_LOCKS;
      (inA.isEmpty() ? onlyB : inB.isEmpty() ? onlyA : both)
          .add(LockTrials.of(id, a.inEveryRun(inA), b.inEveryRun(inB), metrics, rules));
    }
    List<Trial> load =
        Stream.of(Metric.LOAD_THROUGHPUT, Metric.LOAD_P99)
            .filter(metric -> !(load(a, metric).isEmpty() && load(b, metric).isEmpty()))
            .map(metric -> RunEvidence.trial(metric, load(a, metric), load(b, metric)))
            .toList();
    List<Map<Metric, Basis>> bases = both.stream().map(LockTrials::bases).toList();
    return new Plan(a, b, load, both, onlyA, onlyB, locks -> Caveats.of(a, b, locks, bases));
  }

  private static List<Observation> load(Side side, Metric metric) {
    return Observation.ofRounds(metric, side.load().getOrDefault(metric, List.of()));
  }
}
