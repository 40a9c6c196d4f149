package io.rmrscope.accuracy;

import io.rmrscope.accuracy.Score.Verdict;
import io.rmrscope.accuracy.app.Plan.Idiom;
import io.rmrscope.report.LockReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** The scores of many workloads, as a summary and as a table with a row for each entry. */
final class Scoreboard {
  private final List<Score> scores = new ArrayList<>();

  void add(List<Score> more) {
    scores.addAll(more);
  }

  String summary() {
    StringBuilder out = new StringBuilder();
    long workloads = scores.stream().map(Score::plan).distinct().count();
    out.append(line("%d workloads, %d entries", workloads, scores.size()));
    out.append(
        line(
            "%-24s %7s %7s %7s %9s %8s",
            "Error of", "entries", "median", "p90", "over 10%", "worst"));
    out.append(errors("time waited", s -> true, Score::waitedError));
    out.append(
        errors(
            "  after a failed try", s -> s.truth().idiom() == Idiom.TRY_FIRST, Score::waitedError));
    out.append(errors("  in one call", s -> s.truth().idiom() == Idiom.PLAIN, Score::waitedError));
    out.append(errors("acquisitions", s -> true, Score::acquisitionsError));
    out.append(errors("mean wait", s -> true, Score::meanWaitError));
    out.append(errors("mean hold", s -> true, Score::meanHoldError));
    out.append(line("%-24s %7s %7s %9s", "Phase of", "right", "wrong", "uncertain"));
    out.append(verdicts("wait p50", s -> s.waitAt(50)));
    out.append(verdicts("wait p99", s -> s.waitAt(99)));
    out.append(verdicts("hold p50", s -> s.holdAt(50)));
    out.append(verdicts("hold p99", s -> s.holdAt(99)));
    out.append(
        line(
            "False alarms: %d, in %d entries for which no one waited",
            count(Score::isFalseAlarm), count(s -> !s.anyoneWaited())));
    return out.toString();
  }

  /** The median of the errors' sizes. */
  double median(Function<Score, OptionalDouble> error) {
    List<Score> sorted = bySize(s -> true, error);
    return Math.abs(error.apply(sorted.get(sorted.size() / 2)).orElseThrow());
  }

  /** The share of the percentiles given as known that are in the wrong phase. */
  double wrongShare(Function<Score, Verdict> verdict) {
    double wrong = (double) count(s -> verdict.apply(s) == Verdict.WRONG);
    return wrong / (wrong + (double) count(s -> verdict.apply(s) == Verdict.RIGHT));
  }

  /** As tab-separated values, with times in nanoseconds. */
  void write(Path file) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Score score : scores) {
      Map<String, Object> row = row(score);
      if (lines.isEmpty()) {
        lines.add(String.join("\t", row.keySet()));
      }
      lines.add(row.values().stream().map(String::valueOf).collect(Collectors.joining("\t")));
    }
    Files.write(file, lines);
  }

  private static Map<String, Object> row(Score score) {
    LockReport lock = score.lock();
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("seed", score.plan().seed());
    row.put("workload", score.plan().summary());
    row.put("lock", score.truth().kind());
    row.put("access", score.truth().shared() ? "shared" : "exclusive");
    row.put("idiom", score.truth().idiom());
    row.put("trueWaited", score.truth().leastWaited());
    row.put("trueWaitedAtMost", score.truth().mostWaited());
    row.put("waited", score.waited());
    row.put("waitedError", cell(score.waitedError()));
    row.put("trueAcquisitions", score.truth().acquisitions());
    row.put("acquisitions", score.acquisitions());
    row.put("acquisitionsError", cell(score.acquisitionsError()));
    row.put("traced", lock == null ? "" : lock.counts().traced());
    row.put("effectiveTraced", lock == null ? "" : Math.round(lock.samples()));
    times(row, "wait", score.truth().waits(), lock == null ? null : lock.waitNanos());
    row.put("waitMeanTrueAtLeast", Math.round(score.truth().sureWaits().getMean()));
    row.put("waitMeanError", cell(score.meanWaitError()));
    row.put("waitP50Phase", score.waitAt(50));
    row.put("waitP99Phase", score.waitAt(99));
    times(row, "hold", score.truth().holds(), lock == null ? null : lock.holdNanos());
    row.put("holdMeanError", cell(score.meanHoldError()));
    row.put("holdP50Phase", score.holdAt(50));
    row.put("holdP99Phase", score.holdAt(99));
    row.put("problems", String.join(", ", score.problems()));
    row.put("falseAlarm", score.isFalseAlarm());
    return row;
  }

  private static void times(
      Map<String, Object> row, String name, Histogram real, io.rmrscope.report.Histogram told) {
    row.put(name + "MeanTrue", Math.round(real.getMean()));
    row.put(name + "Mean", told == null ? "" : Math.round(told.getMean()));
    for (int percentile : new int[] {50, 99}) {
      row.put(name + "P" + percentile + "True", real.getValueAtPercentile(percentile));
      row.put(name + "P" + percentile, told == null ? "" : told.getValueAtPercentile(percentile));
    }
  }

  private static String cell(OptionalDouble error) {
    return error.isEmpty() ? "" : String.format(Locale.ROOT, "%.4f", error.getAsDouble());
  }

  private List<Score> bySize(Predicate<Score> among, Function<Score, OptionalDouble> error) {
    return scores.stream()
        .filter(among.and(score -> error.apply(score).isPresent()))
        .sorted(Comparator.comparingDouble(score -> Math.abs(error.apply(score).orElseThrow())))
        .toList();
  }

  private String errors(
      String name, Predicate<Score> among, Function<Score, OptionalDouble> error) {
    List<Score> sorted = bySize(among, error);
    if (sorted.isEmpty()) {
      return line("%-24s %7d", name, 0);
    }
    List<Double> percents = sorted.stream().map(s -> 100 * error.apply(s).orElseThrow()).toList();
    int size = sorted.size();
    return line(
        "%-24s %7d %6.1f%% %6.1f%% %9d %+7.1f%%  %s",
        name,
        size,
        Math.abs(percents.get(size / 2)),
        Math.abs(percents.get(size * 9 / 10)),
        percents.stream().filter(percent -> Math.abs(percent) > 10).count(),
        percents.get(size - 1),
        sorted.get(size - 1));
  }

  private String verdicts(String name, Function<Score, Verdict> verdict) {
    return line(
        "%-24s %7d %7d %9d",
        name,
        count(s -> verdict.apply(s) == Verdict.RIGHT),
        count(s -> verdict.apply(s) == Verdict.WRONG),
        count(s -> verdict.apply(s) == Verdict.UNCERTAIN));
  }

  private long count(Predicate<Score> which) {
    return scores.stream().filter(which).count();
  }

  private static String line(String format, Object... values) {
    return String.format(Locale.ROOT, format + "%n", values);
  }
}
