package io.rmrscope.compare;

import static java.util.stream.Collectors.joining;

import io.rmrscope.report.BadReportException;
import io.rmrscope.report.LineModel;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.SameRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What makes two sides incomparable, and what a reader should know of those that are not. */
final class Caveats {
  /** Begins the notes that matter only to a reader of single metrics. */
  static final String WARM_UP = "Warm-up is included";

  private static final String EXACT =
      "In exact mode every passage pays for its probes, and a lock with more accesses pays"
          + " more. Judge the speed of different algorithms from sampled runs.";

  private static final String FAULT =
      "A fault turned tracing off in a run, so its figures cover only part of it.";

  private Caveats() {}

  static List<String> ofTurns(Report report) {
    List<String> notes = new ArrayList<>();
    if (report.mode().equals("exact")) {
      notes.add(EXACT);
    }
    if (!report.agent().tracing()) {
      notes.add(FAULT);
    }
    return notes;
  }

  static void requireComparable(Side a, Side b) {
    if (a.runs().isEmpty() || b.runs().isEmpty()) {
      throw new BadReportException("side " + (a.runs().isEmpty() ? "A" : "B") + " has no run");
    }
    String modes = difference(a, b, Report::mode);
    if (modes != null) {
      throw new BadReportException(
          "cannot compare: the runs differ in mode ("
              + modes
              + "), so their locks pay different probe costs");
    }
    String nodes = difference(a, b, report -> report.nodes().kind());
    if (nodes != null) {
      throw new BadReportException(
          "cannot compare: the runs differ in kind of node ("
              + nodes
              + "), so \"remote\" means different things");
    }
  }

  /** {@code bases} has, for each lock, what each metric was taken from. */
  static List<String> of(
      Side a, Side b, List<Comparison.Lock> locks, List<Map<Metric, Basis>> bases) {
    List<String> notes = new ArrayList<>();
    if (Math.min(a.runs().size(), b.runs().size()) < Rules.MIN_RUNS) {
      notes.add(
          "A side has fewer than "
              + Rules.MIN_RUNS
              + " runs, so the noise between JVM runs is assumed, not measured. Give each side a"
              + " folder of 5 or more.");
    }
    long whole = locks.stream().filter(lock -> !lock.warmUpDropped() && !lock.quiet()).count();
    if (whole > 0) {
      notes.add(
          WARM_UP
              + " for %d of %d locks, for which a run has too few time slices."
                  .formatted(whole, locks.size()));
    }
    if (bases.stream().anyMatch(lock -> lock.containsValue(Basis.SLICE_MEANS))) {
      notes.add(
          "A report has slices without percentiles, so hold is the median of the slices'"
              + " means, which is noisier.");
    }
    long thin =
        bases.stream()
            .filter(
                lock ->
                    lock.get(Metric.HOLD_P99) == Basis.WHOLE
                        && lock.get(Metric.HOLD) != Basis.WHOLE)
            .count();
    if (thin > 0) {
      notes.add(
          WARM_UP
              + " in hold.p99, and may be in hold.p90, for %d of %d locks,"
                  .formatted(thin, locks.size())
              + " whose slices are too thin or have no percentiles.");
    }
    if (a.runs().get(0).mode().equals("exact")) {
      notes.add(EXACT);
    }
    if (paysLess(a) != paysLess(b)) {
      notes.add(
          "Side %s ran without arm= or swap=, so its JDK locks paid less for their probes. Give both sides an arm."
              .formatted(paysLess(a) ? "A" : "B"));
    }
    if (runs(a, b).anyMatch(Caveats::unweighted)) {
      notes.add(
          "An earlier rmrscope sampled a run without weights. Where its load was uneven, the"
              + " quiet phases count for too much in its times and RMRs.");
    }
    if (a.runs().stream().anyMatch(x -> b.runs().stream().anyMatch(y -> SameRun.test(x, y)))) {
      notes.add("The same run is on both sides.");
    }
    if (runs(a, b).anyMatch(run -> !run.turns().isEmpty())) {
      notes.add("Algorithms took turns in a run. To judge them, give compare that report alone.");
    }
    if (runs(a, b).flatMap(run -> run.locks().stream()).anyMatch(l -> l.contention() == null)) {
      notes.add("An earlier rmrscope did not measure time waited, so there it is an estimate.");
    }
    if (runs(a, b).anyMatch(Side::isMerged)) {
      notes.add("A merged report counts as one run. A folder of the separate reports tells more.");
    }
    if (runs(a, b).anyMatch(run -> !run.agent().tracing())) {
      notes.add(FAULT);
    }
    note(notes, "JVM", difference(a, b, run -> run.run().jvm()));
    note(notes, "number of CPUs", difference(a, b, run -> run.run().cpus()));
    note(notes, "number of nodes", difference(a, b, run -> run.nodes().count()));
    List<Report> lined = runs(a, b).filter(run -> run.nodes().line() != null).toList();
    if (lined.stream().map(Caveats::lineModelOf).distinct().count() > 1) {
      notes.add(
          "The runs differ in the line model's nodes or size, so rmr.line and transfer mean"
              + " different things. Give both sides the same nodes and cacheLine.");
    }
    return notes;
  }

  /** Either option leaves the probes in the JDK's fast paths, where a swapped lock has them. */
  private static boolean paysLess(Side side) {
    return side.runs().stream()
        .allMatch(
            run ->
                run.mode().equals("sampled")
                    && run.arm() == null
                    && run.locks().stream().noneMatch(Caveats::isSwapped));
  }

  private static List<Object> lineModelOf(Report run) {
    LineModel line = Objects.requireNonNull(run.nodes().line());
    return List.of(line.nodes(), line.bytes());
  }

  private static boolean isSwapped(LockReport lock) {
    return lock.key().algorithm() != null && !lock.key().type().startsWith("io.rmrscope.locks.");
  }

  private static boolean unweighted(Report run) {
    return run.locks().stream()
        .anyMatch(
            lock ->
                lock.effectiveTraced() == null
                    && lock.counts().traced() < lock.counts().acquisitions());
  }

  private static void note(List<String> notes, String what, @Nullable String difference) {
    if (difference != null) {
      notes.add("The runs differ in " + what + " (" + difference + ").");
    }
  }

  /** Each side's values of a property, or null where all runs agree. */
  private static @Nullable String difference(Side a, Side b, Function<Report, Object> property) {
    return runs(a, b).map(property).distinct().count() == 1
        ? null
        : "A: " + values(a, property) + "; B: " + values(b, property);
  }

  private static String values(Side side, Function<Report, Object> property) {
    return side.runs().stream()
        .map(property)
        .map(String::valueOf)
        .distinct()
        .collect(joining(", "));
  }

  private static Stream<Report> runs(Side a, Side b) {
    return Stream.concat(a.runs().stream(), b.runs().stream());
  }
}
