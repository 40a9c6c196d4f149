package io.rmrscope.compare;

import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LineModel;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Weights;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One lock in one run. It has several entries where only some of its instances were swapped. */
record LockRun(List<LockReport> entries, Report report, Load load) {

  static Map<LockId, LockRun> allOf(Report run) {
    Map<LockId, List<LockReport>> entries = new LinkedHashMap<>();
    for (LockReport entry : run.locks()) {
      entries.computeIfAbsent(LockId.of(entry), unused -> new ArrayList<>()).add(entry);
    }
    Map<LockId, LockRun> locks = new LinkedHashMap<>();
    Load load = new Load(run);
    entries.forEach((id, list) -> locks.put(id, new LockRun(list, run, load)));
    return locks;
  }

  /** A lock that this run never took, and so never waited for. */
  static LockRun unused(Report run) {
    return new LockRun(List.of(), run, new Load(run.with(List.of())));
  }

  boolean used() {
    return !entries.isEmpty();
  }

  boolean hasAlgorithm() {
    return entries.stream().anyMatch(entry -> entry.key().algorithm() != null);
  }

  long acquisitions() {
    return entries.stream().mapToLong(entry -> entry.counts().acquisitions()).sum();
  }

  /** A monitor is seen only when a thread blocks on it, so it has a wait and nothing else. */
  boolean has(Metric metric) {
    if (metric == Metric.WAITED) {
      return true;
    } else if (metric == Metric.TRANSFER) {
      return Transfers.meanOf(entries) != null;
    }
    return entries.stream()
        .anyMatch(
            entry ->
                metric.isPerPassage()
                    ? histogram(entry, metric) != null
                    : !entry.seesOnlyContended());
  }

  /** What this run took a transfer to cost, over its distances; or 0 if it had none to price. */
  double transferCost() {
    LineModel line = report.nodes().line();
    return line == null
        ? 0
        : line.transferNanos().values().stream().mapToDouble(d -> d).average().orElse(0);
  }

  /** The time that one of its {@code line} misses stands for, if a transfer costs {@code cost}. */
  double nanosPerMiss(double cost) {
    Transfers transfers = Transfers.meanOf(entries);
    double misses = histogram(List.of(this), Metric.RMR_LINE).getMean();
    boolean priced = misses > 0 && transferCost() > 0;
    return transfers != null && priced ? transfers.nanos() / misses * cost / transferCost() : 0;
  }

  /** How many equally weighted passages the traced ones are worth. */
  double samples() {
    return Weights.effectiveTraced(entries);
  }

  /** The algorithm of each entry, or its simple type name. */
  Stream<String> kinds() {
    return entries.stream()
        .map(LockReport::key)
        .map(
            key -> Objects.requireNonNullElse(key.algorithm(), key.type().replaceAll(".*\\.", "")));
  }

  /** All acquisitions of these runs as their traced passages show them, warm-up included. */
  static Histogram histogram(List<LockRun> runs, Metric metric) {
    Histogram sum =
        Histogram.empty(metric.isRatio() ? LockReport.TIME_DIGITS : LockReport.RMR_DIGITS);
    for (LockRun run : runs) {
      for (LockReport entry : run.entries) {
        Histogram values = histogram(entry, metric);
        if (values != null) {
          sum = plus(sum, Weights.weighted(entry, values));
        }
      }
    }
    return sum;
  }

  private static Histogram plus(Histogram sum, Histogram more) {
    try {
      return sum.plus(more);
    } catch (ArithmeticException e) {
      throw new BadReportException("cannot compare the reports: a total exceeds 63 bits", e);
    }
  }

  private static @Nullable Histogram histogram(LockReport entry, Metric metric) {
    Model model = metric.model();
    if (model != null) {
      return entry.rmr(model);
    } else if (metric == Metric.WAIT || metric == Metric.WAIT_P99) {
      return entry.waitNanos();
    }
    return metric.isPerPassage() ? entry.holdNanos() : null;
  }

  /** The slices in which it was acquired. */
  List<LockReport.Slice> slices() {
    return allSlices().stream().filter(slice -> slice.acquisitions() > 0).toList();
  }

  /** The slices of all entries. Those of a merged report are not one run's, so it has none. */
  List<LockReport.Slice> allSlices() {
    if (Side.isMerged(report)) {
      return List.of();
    }
    return entries.stream()
        .flatMap(entry -> entry.slices().stream())
        .filter(slice -> slice.durationMillis() > 0)
        .toList();
  }
}
