package io.rmrscope.compare;

import io.rmrscope.report.Aliases;
import io.rmrscope.report.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The runs of one arm.
 *
 * @param load what a load tool measured in each round
 * @param pattern the one by which its locks were swapped, where that is known
 * @param rounds how many rounds of turns it had, or {@link #NO_TURNS} where its runs are its
 *     samples
 */
public record Side(
    String label,
    List<Report> runs,
    Map<Metric, List<Double>> load,
    @Nullable String pattern,
    int rounds) {

  static final int NO_TURNS = -1;

  public Side(String label, List<Report> runs) {
    this(label, runs, Map.of(), null, NO_TURNS);
  }

  /**
   * This side with a load tool's own figure, on which the choice of a winner then rests.
   *
   * @param metric {@link Metric#LOAD_THROUGHPUT} in requests a second, or {@link Metric#LOAD_P99}
   *     in nanoseconds
   * @param byRound one value for each round, in order, and NaN where there is none
   */
  public Side withLoad(Metric metric, double... byRound) {
    Map<Metric, List<Double>> figures = new EnumMap<>(Metric.class);
    figures.putAll(load);
    figures.put(metric, Arrays.stream(byRound).boxed().toList());
    return new Side(label, runs, figures, pattern, rounds);
  }

  /** This side with the pattern of its swap, for the option that adopts it. */
  public Side withPattern(String swapped) {
    return new Side(label, runs, load, swapped, rounds);
  }

  /** Names the side after its runs' {@code arm} where they agree on one, else after its source. */
  static Side from(String source, List<Report> runs) {
    List<String> arms =
        runs.stream().map(run -> Objects.requireNonNullElse(run.arm(), source)).distinct().toList();
    return new Side(arms.size() == 1 ? arms.get(0) : source, runs);
  }

  Side renamed(Aliases aliases) {
    return new Side(label, runs.stream().map(aliases::rename).toList(), load, pattern, rounds);
  }

  /** A merged report has a start but no process. */
  static boolean isMerged(Report report) {
    return report.run().pid() == 0 && report.run().startMillis() != 0;
  }

  /** For each lock, what each run that used it recorded. */
  Map<LockId, List<LockRun>> locks() {
    Map<LockId, List<LockRun>> locks = new LinkedHashMap<>();
    for (Report run : runs) {
      LockRun.allOf(run)
          .forEach((id, lock) -> locks.computeIfAbsent(id, unused -> new ArrayList<>()).add(lock));
    }
    return locks;
  }

  /** One lock in every run, given the runs that used it. */
  @SuppressWarnings("ReferenceEquality") // Comparing whole reports would be slow.
  List<LockRun> inEveryRun(List<LockRun> used) {
    return runs.stream()
        .map(
            run ->
                used.stream()
                    .filter(lock -> lock.report() == run)
                    .findFirst()
                    .orElseGet(() -> LockRun.unused(run)))
        .toList();
  }
}
