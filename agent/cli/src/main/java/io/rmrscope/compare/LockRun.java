package io.rmrscope.compare;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** One lock in one run. It has several entries where only some of its instances were swapped. */
record LockRun(List<LockReport> entries, Report report) {

  static Map<LockId, LockRun> allOf(Report run) {
    Map<LockId, List<LockReport>> entries = new LinkedHashMap<>();
    for (LockReport entry : run.locks()) {
      entries.computeIfAbsent(LockId.of(entry), unused -> new ArrayList<>()).add(entry);
    }
    Map<LockId, LockRun> locks = new LinkedHashMap<>();
    entries.forEach((id, list) -> locks.put(id, new LockRun(list, run)));
    return locks;
  }

  long acquisitions() {
    return entries.stream().mapToLong(entry -> entry.counts().acquisitions()).sum();
  }

  /** A monitor is seen only when a thread blocks on it, so it has a wait and nothing else. */
  boolean has(Metric metric) {
    return metric == Metric.WAIT || entries.stream().anyMatch(entry -> entry.rmr() != null);
  }

  /** The algorithm of each entry, or its simple type name. */
  Stream<String> kinds() {
    return entries.stream()
        .map(LockReport::key)
        .map(
            key -> Objects.requireNonNullElse(key.algorithm(), key.type().replaceAll(".*\\.", "")));
  }

  /** Every traced passage of these runs, warm-up included. */
  static Histogram histogram(List<LockRun> runs, Metric metric) {
    Histogram sum =
        new Histogram(metric.isRatio() ? LockReport.TIME_DIGITS : LockReport.RMR_DIGITS);
    runs.stream()
        .flatMap(run -> run.entries.stream())
        .map(entry -> histogram(entry, metric))
        .filter(Objects::nonNull)
        .forEach(sum::add);
    return sum;
  }

  private static @Nullable Histogram histogram(LockReport entry, Metric metric) {
    LockReport.Rmr rmr = entry.rmr();
    return switch (metric) {
      case RMR_DSM -> rmr == null ? null : rmr.dsm();
      case RMR_CC -> rmr == null ? null : rmr.cc();
      case WAIT -> entry.waitNanos();
      case HOLD, HOLD_P90, HOLD_P99, HOLD_MEAN -> entry.holdNanos();
      case THROUGHPUT, FAIRNESS -> null;
    };
  }

  /** The slices of all entries. Those of a merged report are not one run's, so it has none. */
  List<LockReport.Slice> slices() {
    if (Side.isMerged(report)) {
      return List.of();
    }
    return entries.stream()
        .flatMap(entry -> entry.slices().stream())
        .filter(slice -> slice.durationMillis() > 0)
        .toList();
  }
}
