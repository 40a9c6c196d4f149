package io.rmrscope.compare;

import static java.util.stream.Collectors.joining;

import io.rmrscope.text.Unqualified;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which algorithm to use for one lock or, where a load tool measured it, for the service.
 *
 * @param lock null for the service
 * @param winner the side's label; null for a tie, and while it is open
 * @param adoption null unless a candidate won, with an algorithm that can be had by name
 */
record Conclusion(
    @Nullable LockId lock, @Nullable String winner, String sentence, @Nullable Adoption adoption) {

  /** The metrics that choose a winner, the weightiest first. */
  private static final List<Metric> DECIDING =
      List.of(
          Metric.LOAD_THROUGHPUT,
          Metric.LOAD_P99,
          Metric.THROUGHPUT,
          Metric.WAITED,
          Metric.WAIT,
          Metric.WAIT_P99);

  /** One candidate's verdicts, in the order of {@link #DECIDING}. */
  private record Entrant(Comparison comparison, String algorithm, List<Change> changes) {
    Entrant {
      changes =
          changes.stream()
              .filter(change -> DECIDING.contains(change.metric()))
              .sorted(Comparator.comparingInt(change -> DECIDING.indexOf(change.metric())))
              .toList();
    }

    String label() {
      return comparison.b().label();
    }

    /** The weightiest verdict, unless a weightier metric is open and leans the other way. */
    Optional<Change> decisive() {
      double least = comparison.rules().minEffect();
      return changes.stream()
          .filter(Change::differs)
          .findFirst()
          .filter(
              decided ->
                  changes.subList(0, changes.indexOf(decided)).stream()
                      .filter(Change::isOpen)
                      .noneMatch(open -> open.gain() * Math.signum(decided.gain()) <= -least));
    }

    boolean is(Verdict verdict) {
      return decisive().filter(change -> change.verdict() == verdict).isPresent();
    }

    Optional<Change> open() {
      return decisive().isPresent()
          ? Optional.empty()
          : changes.stream().filter(Change::isOpen).findFirst();
    }

    String listed(Verdict verdict) {
      return changes.stream()
          .filter(change -> change.verdict() == verdict)
          .map(change -> change.metric() + " " + Wording.change(change))
          .collect(joining(", "));
    }
  }

  /** Empty unless the sides ran different algorithms, or have a load tool's figures. */
  static List<Conclusion> allOf(List<Comparison> comparisons) {
    List<Entrant> ofService = new ArrayList<>();
    Map<LockId, List<Entrant>> byLock = new LinkedHashMap<>();
    for (Comparison comparison : comparisons) {
      List<Comparison.Lock> swapped = Overview.swapped(comparison);
      if (!comparison.load().isEmpty()) {
        String algorithm = swapped.isEmpty() ? "" : swapped.get(0).kindB();
        ofService.add(new Entrant(comparison, algorithm, comparison.load()));
      }
      for (Comparison.Lock lock : swapped) {
        byLock
            .computeIfAbsent(lock.id(), unused -> new ArrayList<>())
            .add(new Entrant(comparison, lock.kindB(), lock.changes()));
      }
    }
    if (!ofService.isEmpty()) {
      return List.of(of(null, ofService));
    }
    return byLock.entrySet().stream().map(lock -> of(lock.getKey(), lock.getValue())).toList();
  }

  private static Conclusion of(@Nullable LockId lock, List<Entrant> entrants) {
    String where = lock == null ? "" : " for " + Unqualified.name(lock.toString());
    String baseline = entrants.get(0).comparison.a().label();
    List<Entrant> winners =
        entrants.stream()
            .filter(entrant -> entrant.is(Verdict.BETTER))
            .sorted(
                Comparator.comparing(
                    entrant -> entrant.decisive().orElseThrow(),
                    Comparator.<Change>comparingInt(change -> DECIDING.indexOf(change.metric()))
                        .thenComparingDouble(change -> -change.gain())))
            .toList();
    if (!winners.isEmpty()) {
      Entrant best = winners.get(0);
      String price = best.listed(Verdict.WORSE);
      String rivals = winners.stream().skip(1).map(Entrant::label).collect(joining(", "));
      return new Conclusion(
          lock,
          best.label(),
          "%s beats %s%s: %s.%s%s"
              .formatted(
                  best.label(),
                  baseline,
                  where,
                  best.listed(Verdict.BETTER),
                  price.isEmpty() ? "" : " The price: " + price + ".",
                  rivals.isEmpty()
                      ? ""
                      : " Also ahead of %s, and not tested against %s: %s."
                          .formatted(baseline, best.label(), rivals)),
          Adoption.of(best.algorithm, best.comparison.b().pattern(), lock));
    }
    String reasons = entrants.stream().map(Conclusion::whyNot).collect(joining(" "));
    if (entrants.stream().anyMatch(entrant -> entrant.open().isPresent())) {
      return new Conclusion(lock, null, "No winner yet" + where + ". " + reasons, null);
    }
    boolean allLost = entrants.stream().allMatch(entrant -> entrant.is(Verdict.WORSE));
    return new Conclusion(
        lock, allLost ? baseline : null, "Keep " + baseline + where + ". " + reasons, null);
  }

  private static String whyNot(Entrant entrant) {
    String label = entrant.label();
    if (entrant.is(Verdict.WORSE)) {
      String gains = entrant.listed(Verdict.BETTER);
      return "%s is worse: %s.%s"
          .formatted(
              label,
              entrant.listed(Verdict.WORSE),
              gains.isEmpty() ? "" : " It is better in " + gains + ".");
    }
    String bounds =
        entrant.changes.stream()
            .filter(change -> change.interval() != null)
            .limit(1)
            .map(
                change ->
                    "With %s, %s changes by %s."
                        .formatted(label, change.metric(), Wording.interval(change)))
            .collect(joining());
    return entrant
        .open()
        .map(open -> (bounds + " " + whatSettles(open)).strip())
        .orElse((label + " makes no difference. " + bounds).strip());
  }

  private static String whatSettles(Change open) {
    Shortfall more = open.shortfall();
    if (more == null) {
      return "There is no verdict on %s: %s.".formatted(open.metric(), open.reason());
    }
    return "%s %s would settle %s."
        .formatted(
            more.roughly(),
            more.unit() == Shortfall.Unit.RUNS ? "a side" : "of load",
            open.metric());
  }
}
