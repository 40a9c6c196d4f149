package io.rmrscope.accuracy;

import io.rmrscope.accuracy.app.Plan;
import io.rmrscope.accuracy.app.Truth;
import io.rmrscope.accuracy.app.Workload;
import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Findings;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.HdrHistogram.Histogram;

/**
 * One entry of a generated workload: what the workload measured, beside what the agent reported. An
 * error is a signed share of the truth, and is empty where the truth is too small to judge by.
 * Where the workload knows only a range, it is the distance from that range.
 *
 * @param lock null if the report lacks the entry
 * @param anyoneWaited on either side of the lock
 */
record Score(Plan plan, Truth truth, Report report, LockReport lock, boolean anyoneWaited) {
  /** Below these, a single preemption or the clocks' own time decides an error. */
  static final long LEAST_WAITED_NANOS = 100_000_000;

  static final long LEAST_MEAN_NANOS = 2_000;

  /** The phases' holds differ by more than this factor. */
  private static final double SAME_PHASE = 2;

  /** What the workload's clocks and the probes may add to a time. */
  private static final long CLOCK_NANOS = 1_000;

  enum Verdict {
    RIGHT,
    WRONG,
    /** The report says that too few passages were traced. */
    UNCERTAIN,
    NOT_JUDGED
  }

  /** Runs a seed's workload, and scores each entry that it used or that the report has. */
  static List<Score> of(Path dir, long seed) {
    Plan plan = Plan.of(seed);
    Watched run = Watched.run(dir, Workload.class, List.of(Long.toString(seed), "truth.ser"));
    List<Truth> truths = Truth.read(dir.resolve("truth.ser"));
    List<Score> scores = new ArrayList<>();
    for (Truth truth : truths) {
      String name = truth.kind().entryName();
      LockReport lock =
          run.entries(name, truth.shared()).isEmpty() ? null : run.entry(name, truth.shared());
      if (lock != null || truth.acquisitions() > 0 || truth.mostWaited() > 0) {
        boolean waited =
            truths.stream().anyMatch(t -> t.kind() == truth.kind() && t.mostWaited() > 0);
        scores.add(new Score(plan, truth, run.report(), lock, waited));
      }
    }
    return scores;
  }

  long waited() {
    return lock == null ? 0 : TimeWaited.of(report, lock).waitedNanos();
  }

  /** The true time waited that is nearest to the reported one. */
  long trueWaited() {
    return Math.max(truth.leastWaited(), Math.min(waited(), truth.mostWaited()));
  }

  /** To the workload, an acquire that went around a library lock's algorithm is like any other. */
  long acquisitions() {
    return lock == null ? 0 : lock.counts().acquisitions() + lock.counts().bypassed();
  }

  /** A large time that is reported where there was little is measured against the floor. */
  OptionalDouble waitedError() {
    long base = Math.max(trueWaited(), LEAST_WAITED_NANOS);
    return Math.max(waited(), trueWaited()) < LEAST_WAITED_NANOS
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) (waited() - trueWaited()) / (double) base);
  }

  OptionalDouble acquisitionsError() {
    long count = truth.acquisitions();
    return OptionalDouble.of((double) (acquisitions() - count) / (double) Math.max(1, count));
  }

  OptionalDouble meanHoldError() {
    return meanError(truth.holds(), truth.holds(), Distribution::holds);
  }

  /** Where little was waited, the mean is that of the clocks and of lost CPU time. */
  OptionalDouble meanWaitError() {
    return truth.leastWaited() < LEAST_WAITED_NANOS
        ? OptionalDouble.empty()
        : meanError(truth.sureWaits(), truth.waits(), Distribution::waits);
  }

  Verdict holdAt(double percentile) {
    return verdict(truth.holds(), truth.holds(), Distribution::holds, percentile);
  }

  Verdict waitAt(double percentile) {
    return verdict(truth.sureWaits(), truth.waits(), Distribution::waits, percentile);
  }

  List<String> problems() {
    return lock == null ? List.of() : problems(report, lock);
  }

  static List<String> problems(Report report, LockReport lock) {
    return Findings.of(report, lock).stream()
        .map(Finding::kind)
        .filter(Finding.Kind::problem)
        .map(Finding.Kind::label)
        .toList();
  }

  /** Two threads can take a cache line from each other though neither waits. */
  List<String> falseAlarms() {
    List<String> problems = new ArrayList<>(anyoneWaited ? List.of() : problems());
    if (plan.threads() > 1) {
      problems.remove(Finding.Kind.FALSE_SHARING.label());
      if (truth.shared()) {
        problems.remove(Finding.Kind.READERS_COLLIDE.label());
      }
    }
    return problems;
  }

  boolean isFalseAlarm() {
    return !falseAlarms().isEmpty();
  }

  /** The report's histograms leave bypassing acquires out, and the workload cannot tell them. */
  private boolean isComparable() {
    return lock != null && lock.counts().bypassed() == 0 && truth.acquisitions() > 0;
  }

  private OptionalDouble meanError(
      Histogram shortest, Histogram longest, Function<LockReport, Distribution> reported) {
    if (!isComparable() || shortest.getMean() < LEAST_MEAN_NANOS) {
      return OptionalDouble.empty();
    }
    double mean = reported.apply(lock).values().getMean();
    return OptionalDouble.of(
        mean / Math.max(shortest.getMean(), Math.min(mean, longest.getMean())) - 1);
  }

  /**
   * Where two phases meet at a percentile, either is right: the true values are those of the ranks
   * within 5 points of the median, or within half a point of the 99th percentile.
   */
  private Verdict verdict(
      Histogram shortest,
      Histogram longest,
      Function<LockReport, Distribution> reported,
      double percentile) {
    if (!isComparable()) {
      return Verdict.NOT_JUDGED;
    }
    Distribution distribution = reported.apply(lock);
    if (!distribution.knows(percentile)) {
      return Verdict.UNCERTAIN;
    }
    double ranks = Math.min(5, (100 - percentile) / 2);
    double least = (double) shortest.getValueAtPercentile(percentile - ranks) / SAME_PHASE;
    double most = (double) longest.getValueAtPercentile(percentile + ranks) * SAME_PHASE;
    double value = (double) distribution.at(percentile);
    return value >= least - CLOCK_NANOS && value <= most + CLOCK_NANOS
        ? Verdict.RIGHT
        : Verdict.WRONG;
  }

  @Override
  public String toString() {
    return "seed %d (%s), %s %s"
        .formatted(
            plan.seed(), plan.summary(), truth.kind(), truth.shared() ? "shared" : "exclusive");
  }
}
