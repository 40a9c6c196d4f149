package io.rmrscope.compare;

import static java.util.stream.Collectors.joining;

import io.rmrscope.compare.Comparison.Lock;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What got worse: the locks by their change in time waited, with the rest folded away.
 *
 * @param ranked the largest rise first, and the largest fall last
 */
record Overview(List<Lock> ranked, List<Lock> rest) {
  static final List<String> HEADINGS = List.of("LOCK", "A", "B", "CHANGE", "VERDICT");

  /** With their explanations these fill a terminal. */
  private static final int MAX_ROWS = 8;

  /** A change below this share of the largest one is beside the point. */
  private static final double MIN_SHARE = 0.01;

  /** The same for a fall that is not proven. */
  private static final double MIN_SHARE_OF_FALL = 0.1;

  /** The metrics that can explain a rise, and whose worsening alone earns a lock its row. */
  private static final List<Metric> CAUSES =
      List.of(Metric.HOLD, Metric.HOLD_P99, Metric.WAIT_P99, Metric.RMR_CC, Metric.RMR_DSM);

  static Overview of(Comparison comparison) {
    List<Lock> all = comparison.allLocks();
    double largest = all.stream().mapToDouble(lock -> Math.abs(lock.rise())).max().orElse(0);
    List<Lock> ranked =
        all.stream()
            .filter(
                lock -> moved(lock, largest, comparison.rules()) || !worse(lock, CAUSES).isEmpty())
            .sorted(Comparator.comparingDouble(lock -> -Math.abs(lock.rise())))
            .limit(MAX_ROWS)
            .sorted(Comparator.comparingDouble(lock -> -lock.rise()))
            .toList();
    List<LockId> ids = ranked.stream().map(Lock::id).toList();
    return new Overview(ranked, all.stream().filter(lock -> !ids.contains(lock.id())).toList());
  }

  /** The locks whose algorithm differs between the sides, those that are waited for most first. */
  static List<Lock> swapped(Comparison comparison) {
    return comparison.locks().stream()
        .filter(lock -> lock.swapped() && !lock.quiet())
        .sorted(
            Comparator.comparingDouble(
                lock -> -lock.change(Metric.WAITED).map(c -> Math.max(c.a(), c.b())).orElse(0.0)))
        .toList();
  }

  private static boolean moved(Lock lock, double largest, Rules rules) {
    Change waited = lock.change(Metric.WAITED).orElseThrow();
    double size = Math.abs(lock.rise());
    if (size < Math.max(Metric.WAITED.smallestChange(), MIN_SHARE * largest)) {
      return false;
    }
    return waited.differs()
        || (waited.isOpen()
            && size >= rules.resolution() * Math.min(waited.a(), waited.b())
            && (lock.rise() > 0 || size >= MIN_SHARE_OF_FALL * largest));
  }

  private static List<Change> worse(Lock lock, List<Metric> metrics) {
    return metrics.stream()
        .flatMap(metric -> lock.change(metric).stream())
        .filter(change -> change.verdict() == Verdict.WORSE && !change.fromTail())
        .toList();
  }

  String heading() {
    return ranked.isEmpty()
        ? "No lock's time waited stands out, and no hold or tail of waits is shown to be worse."
        : ranked.stream().flatMap(lock -> lock.changes().stream()).anyMatch(Change::differs)
            ? "Time waited per second, the largest rise first:"
            : "Time waited per second, the largest rise first. All of this may be noise:";
  }

  /** Under {@link #HEADINGS}. */
  static List<String> cells(Lock lock) {
    Change waited = lock.change(Metric.WAITED).orElseThrow();
    return List.of(
        lock.id().toString(),
        lock.kindA().isEmpty() ? "absent" : Wording.value(Metric.WAITED, waited.a()),
        lock.kindB().isEmpty() ? "absent" : Wording.value(Metric.WAITED, waited.b()),
        (lock.rise() > 0 ? "+" : "") + Wording.value(Metric.WAITED, lock.rise()),
        Wording.verdict(waited));
  }

  /** Who holds a lock that got worse, and what else about it changed. */
  static List<String> explanation(Lock lock) {
    List<String> lines = new ArrayList<>();
    boolean rose = lock.rise() >= Metric.WAITED.smallestChange();
    if (rose && lock.suspect() != null) {
      lines.add(lock.suspect().sentence());
    }
    // With one run a side even a doubling may be unproven, and it is still the thing to look at.
    Stream<Change> doubled =
        Stream.of(Metric.HOLD, Metric.THROUGHPUT)
            .flatMap(metric -> lock.change(metric).stream())
            .filter(change -> rose && change.b() >= 2 * change.a());
    String figures =
        Stream.concat(doubled, worse(lock, CAUSES).stream())
            .distinct()
            .limit(2)
            .map(Overview::fromTo)
            .collect(joining("; "));
    if (!figures.isEmpty()) {
      lines.add(figures + ".");
    }
    return lines;
  }

  private static String fromTo(Change change) {
    Metric metric = change.metric();
    return "%s %s -> %s%s"
        .formatted(
            metric,
            Wording.value(metric, change.a()),
            Wording.value(metric, change.b()),
            change.verdict() == Verdict.WORSE ? ", worse" : "");
  }

  /** The other locks in one line, or empty if there are none. */
  String folded() {
    if (rest.isEmpty()) {
      return "";
    }
    long oneSided = rest.stream().filter(l -> l.kindA().isEmpty() || l.kindB().isEmpty()).count();
    long worse = rest.stream().filter(lock -> !worse(lock, Metric.OF_LOCKS).isEmpty()).count();
    double most = rest.stream().mapToDouble(lock -> Math.abs(lock.rise())).max().orElseThrow();
    return "%s %slock%s: %s%s%s."
        .formatted(
            Units.count(rest.size()),
            ranked.isEmpty() ? "" : "other ",
            rest.size() == 1 ? "" : "s",
            most == 0
                ? "the same time waited"
                : "time waited moved by at most " + Wording.value(Metric.WAITED, most),
            oneSided == 0 ? "" : "; " + oneSided + " on one side only",
            worse == 0 ? "" : "; " + worse + " worse in some metric");
  }
}
