package io.rmrscope.compare;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Reports;
import io.rmrscope.report.Turns;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Judges the algorithms that took turns in one JVM, each against the first one named. */
final class TurnComparisons {
  /** Counts, which the entries have and the turns do not. */
  private static final List<Metric> FROM_ENTRIES =
      Arrays.stream(Metric.values()).filter(metric -> metric.model() != null).toList();

  /** The locks that had one pair of algorithms. */
  private record Contest(String baseline, String candidate, @Nullable String pattern) {}

  private TurnComparisons() {}

  /** The rounds of several runs are pooled. All the tests share one permitted error. */
  static List<Comparison> of(List<Report> runs, Predicate<LockId> wanted, Rules rules) {
    Report report =
        Reports.merge(
            runs.stream()
                .map(run -> run.withTurns(run.turns().stream().map(t -> warm(t, rules)).toList()))
                .toList());
    Map<Contest, List<Turns>> contests = new LinkedHashMap<>();
    for (Turns turns : report.turns()) {
      boolean chosen =
          wanted.test(id(turns))
              || report.locks().stream()
                  .filter(entry -> entry.key().name().equals(turns.lock()))
                  .flatMap(LockId::allOf)
                  .anyMatch(wanted);
      for (String label : turns.algorithms().subList(1, chosen ? turns.algorithms().size() : 1)) {
        Contest contest = new Contest(turns.algorithms().get(0), label, turns.pattern());
        contests.computeIfAbsent(contest, unused -> new ArrayList<>()).add(turns);
      }
    }
    List<Plan> plans = new ArrayList<>();
    contests.forEach((contest, all) -> plans.add(plan(report, contest, all, rules)));
    return Plan.decide(plans, rules);
  }

  /** Without the first rounds, in which the JIT has compiled the JDK's lock and not the other. */
  private static Turns warm(Turns turns, Rules rules) {
    Duration warmUp = rules.warmUp();
    double left =
        warmUp == null
            ? turns.rounds().stream().mapToDouble(TurnComparisons::nanos).sum() / 10
            : (double) warmUp.toNanos();
    int first = 0;
    for (; first < turns.rounds().size() && nanos(turns.rounds().get(first)) <= left; first++) {
      left -= nanos(turns.rounds().get(first));
    }
    return turns.with(turns.rounds().subList(first, turns.rounds().size()));
  }

  private static double nanos(List<Turns.Sample> round) {
    return round.stream().mapToDouble(Turns.Sample::nanos).sum();
  }

  private static Plan plan(Report report, Contest contest, List<Turns> all, Rules rules) {
    int rounds = all.stream().mapToInt(turns -> turns.rounds().size()).max().orElse(0);
    Side a = side(report, contest.baseline, contest, rounds);
    Side b = side(report, contest.candidate, contest, rounds);
    Map<LockId, List<LockRun>> inA = a.locks();
    Map<LockId, List<LockRun>> inB = b.locks();
    List<LockTrials> locks = new ArrayList<>();
    for (Turns turns : all) {
      int side = turns.algorithms().indexOf(contest.candidate);
      List<Trial> trials =
          TurnEvidence.METRICS.stream()
              .filter(metric -> metric == Metric.WAITED || TurnEvidence.has(turns, metric))
              .map(metric -> TurnEvidence.trial(metric, turns, side))
              .toList();
      LockId id = id(turns);
      locks.add(
          LockTrials.of(
                  id,
                  inA.getOrDefault(id, List.of()),
                  inB.getOrDefault(id, List.of()),
                  FROM_ENTRIES,
                  rules)
              .inTurns(contest.baseline, contest.candidate, trials));
    }
    return new Plan(
        a, b, List.of(), locks, List.of(), List.of(), decided -> Caveats.ofTurns(report));
  }

  private static Side side(Report report, String label, Contest contest, int rounds) {
    List<LockReport> entries =
        report.locks().stream().filter(entry -> label.equals(entry.key().algorithm())).toList();
    return new Side(label, List.of(report.with(entries)), Map.of(), contest.pattern, rounds);
  }

  private static LockId id(Turns turns) {
    return new LockId(turns.lock(), "exclusive");
  }
}
