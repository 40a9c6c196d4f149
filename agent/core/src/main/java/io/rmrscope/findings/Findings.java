package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Turns a lock's figures into findings. The thresholds are listed in docs/reading-a-report.md. */
public final class Findings {
  private static final long RARE_STALL_NANOS = 100_000_000;
  private static final long SLOW_HOLD_NANOS = 1_000_000;
  private static final long MIN_REFUSALS = 100;
  private static final long MIN_SAMPLES = 30;

  private Findings() {}

  /** The findings for one entry of {@code report}: at least one, the most pressing first. */
  public static List<Finding> of(Report report, LockReport lock) {
    Waiting waiting = Waiting.of(report, lock);
    Optional<Finding> warmUp = MonitorRules.classLoading(lock, waiting);
    if (warmUp.isPresent()) {
      return List.of(warmUp.get());
    }
    if (!waiting.contended()) {
      return List.of(uncontended(lock, waiting));
    }
    if (lock.kind() == LockReport.Kind.MONITOR) {
      return List.of(MonitorRules.contended(lock, waiting));
    }
    List<Finding> causes =
        Stream.of(
                CauseRules.longHold(report, lock),
                CauseRules.remoteSpin(lock),
                CauseRules.crossNode(report, lock))
            .flatMap(Optional::stream)
            .toList();
    return causes.isEmpty() ? List.of(contended(lock, waiting)) : causes;
  }

  /** The findings' labels, for a table cell. */
  public static String labels(List<Finding> findings) {
    return findings.stream().map(f -> f.kind().label()).collect(Collectors.joining(", "));
  }

  private static Finding contended(LockReport lock, Waiting waiting) {
    String evidence =
        "Threads waited %s in all, and %s of %s acquisitions waited %s or more. %s"
            .formatted(
                Units.nanos(waiting.nanos()),
                Units.count(waiting.slowWaits()),
                Units.count(lock.counts().acquisitions()),
                Units.nanos(Waiting.SLOW_NANOS),
                Figures.waits(lock));
    double inSlowHolds = shareInSlowHolds(lock.holdNanos());
    if (inSlowHolds > 0.5) {
      return new Finding(
          Kind.CONTENDED,
          "Threads queue for this lock behind an occasional slow holder.",
          "%s Holds are mostly short, but those of 1 ms or more made up %s of the time it was held."
              .formatted(evidence, Units.percent(inSlowHolds)),
          "Look for a slow path under the lock, such as a cache miss. If there is none, holders are"
              + " losing their CPU: run fewer threads.");
    }
    return new Finding(
        Kind.CONTENDED,
        "Threads queue for this lock, with no sign that its algorithm is at fault.",
        evidence,
        "Take it less often, or split the data that it guards over several locks. Check too"
            + " whether more threads are runnable than there are CPUs.");
  }

  private static double shareInSlowHolds(@Nullable Histogram holds) {
    if (holds == null || holds.getMean() == 0) {
      return 0;
    }
    return Figures.sumFrom(holds, SLOW_HOLD_NANOS) / Figures.sumFrom(holds, 0);
  }

  private static Finding uncontended(LockReport lock, Waiting waiting) {
    LockReport.Counts counts = lock.counts();
    if (waiting.rivals() && lock.stalls().maxNanos() >= RARE_STALL_NANOS) {
      return new Finding(
          Kind.RARE_STALL,
          "This lock is usually free, but has kept a thread waiting for a long time.",
          "The longest wait was %s; %s of %s acquisitions waited 1 ms or more."
              .formatted(
                  Units.nanos(lock.stalls().maxNanos()),
                  Units.count(lock.stalls().count()),
                  Units.count(counts.acquisitions())),
          "Look for a slow path under the lock, or a garbage collection pause at that time.");
    }
    if (counts.failed() >= MIN_REFUSALS && counts.failed() > counts.acquisitions()) {
      return new Finding(
          Kind.REFUSED,
          "Most attempts to take this lock fail.",
          "%s attempts failed, timed out or were interrupted, and %s succeeded."
              .formatted(Units.count(counts.failed()), Units.count(counts.acquisitions())),
          "That is harmless if callers skip the work when the lock is busy. If they retry or give"
              + " up on a request, shorten the hold: their time is not counted as waiting.");
    }
    long samples = lock.waitNanos().getTotalCount();
    if (samples == 0 || (samples < MIN_SAMPLES && samples < counts.acquisitions())) {
      return new Finding(
          Kind.TOO_FEW,
          "Too little was traced to judge this lock.",
          "%s of %s acquisitions were traced."
              .formatted(Units.count(samples), Units.count(counts.acquisitions())),
          "Run for longer, or with `mode=exact`.");
    }
    return new Finding(
        Kind.NOTHING_TO_FIX,
        waiting.rivals()
            ? "Threads hardly wait for this lock."
            : "No two threads were seen to compete for this lock.",
        "It was taken %s times. %s"
            .formatted(Units.count(counts.acquisitions()), Figures.waits(lock)),
        "Nothing to fix here.");
  }
}
