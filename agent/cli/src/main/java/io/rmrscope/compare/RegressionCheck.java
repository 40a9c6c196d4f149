package io.rmrscope.compare;

import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The outcome of {@code --fail-if-worse}. A check passes only on evidence: one that could not be
 * made fails, unless the user has said otherwise, and is listed either way.
 *
 * @param lines what was worse, undecided or left out, and last the outcome
 */
record RegressionCheck(boolean passed, List<String> lines) {

  static RegressionCheck of(
      List<Comparison> comparisons, Collection<Metric> metrics, boolean allowUndecided) {
    List<String> lines = new ArrayList<>();
    int worse = 0;
    int undecided = 0;
    int held = 0;
    for (Comparison comparison : comparisons) {
      String side = comparisons.size() > 1 ? " under " + comparison.b().label() : "";
      for (Metric metric : metrics) {
        int before = worse + undecided + held;
        for (Map.Entry<String, List<Change>> part : checked(comparison, metric).entrySet()) {
          for (Change change : part.getValue()) {
            boolean implied =
                metric == Metric.HOLD
                    && change.metric().isTailOfHold()
                    && !metrics.contains(change.metric());
            if (change.metric() != metric && !implied) {
              continue;
            }
            String subject = change.metric() + " of " + part.getKey() + side;
            if (change.fromTail()) {
              held++; // The tail answers for itself.
            } else if (change.verdict() == Verdict.WORSE) {
              worse++;
              lines.add("worse: " + subject + ", " + Wording.change(change));
            } else if (implied) {
              // The median hides the long holds. They are too noisy to demand a verdict on.
              if (change.verdict() == Verdict.NOT_ENOUGH_DATA && !change.worseRuledOut()) {
                lines.add(
                    "not ruled out: a longer %s (%s). Name it to gate on it"
                        .formatted(subject, change.reason()));
              }
            } else if (change.verdict() != Verdict.NOT_ENOUGH_DATA) {
              held++;
            } else if (change.worseRuledOut()) {
              held++;
              lines.add(
                  "not enough data for a verdict on %s, but a worsening of %s is ruled out"
                      .formatted(subject, Units.percent(comparison.rules().resolution())));
            } else {
              undecided++;
              lines.add(
                  "not enough data: " + subject + " (" + change.reason() + more(change) + ")");
            }
          }
        }
        if (worse + undecided + held == before) {
          undecided++;
          String why =
              metric.isOfLoad()
                  ? "no load tool measured "
                  : "no lock has enough passages on both sides for ";
          lines.add("not enough data: " + why + metric + side);
        }
      }
      long quiet = comparison.locks().stream().filter(Comparison.Lock::quiet).count();
      int oneSided = comparison.onlyA().size() + comparison.onlyB().size();
      if (quiet + oneSided > 0
          && metrics.stream().anyMatch(m -> m != Metric.WAITED && !m.isOfLoad())) {
        lines.add(
            "not checked%s: %s hardly used, %d on one side only"
                .formatted(side, Wording.counted(quiet, "lock"), oneSided));
      }
    }
    boolean passed = worse == 0 && (undecided == 0 || allowUndecided);
    String hint =
        worse == 0 && !passed ? ". Add runs, narrow with --lock, or pass --allow-undecided" : "";
    lines.add(
        "%s: %d worse, %d undecided, %d not worse%s"
            .formatted(passed ? "PASSED" : "FAILED", worse, undecided, held, hint));
    return new RegressionCheck(passed, lines);
  }

  /** Time waited is checked for every lock: one that is new, or seldom taken, can be the worst. */
  private static Map<String, List<Change>> checked(Comparison comparison, Metric metric) {
    Map<String, List<Change>> parts = new LinkedHashMap<>();
    parts.put("the load", comparison.load());
    (metric == Metric.WAITED ? comparison.allLocks() : comparison.locks())
        .stream()
            .filter(lock -> metric == Metric.WAITED || !lock.quiet())
            .forEach(lock -> parts.put(lock.id().toString(), lock.changes()));
    return parts;
  }

  private static String more(Change change) {
    return change.shortfall() == null ? "" : "; " + change.shortfall() + " would settle it";
  }
}
