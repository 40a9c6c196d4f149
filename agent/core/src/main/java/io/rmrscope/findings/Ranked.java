package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Transfers;
import java.util.Comparator;
import java.util.List;

/** An entry with its findings, and the time that threads lost waiting for it. */
public record Ranked(LockReport lock, List<Finding> findings, Contention waited) {
  /**
   * Hangs, then other problems, then the rest, and last the waiting that is excused. Within each by
   * the time lost, and then by how busy the lock is.
   */
  public static List<Ranked> costliestFirst(Report report) {
    return report.locks().stream()
        .map(lock -> new Ranked(lock, Findings.of(report, lock), TimeWaited.of(report, lock)))
        .sorted(
            Comparator.comparingInt(Ranked::urgency)
                .thenComparingDouble(Ranked::lostNanos)
                .thenComparingLong(entry -> entry.lock().counts().acquisitions())
                .reversed()
                .thenComparing(entry -> entry.lock().key().name()))
        .toList();
  }

  /** The time waited, or that spent moving cache lines. A waiter does both, so it is no sum. */
  public double lostNanos() {
    return Math.max((double) waited.waitedNanos(), Transfers.totalNanos(lock));
  }

  /** Higher for an entry that should be read sooner. */
  public int urgency() {
    Finding.Kind first = findings.get(0).kind();
    return switch (first) {
      case DEADLOCK -> 4;
      case ABANDONED -> 3;
      case STUCK -> 2;
      default -> hasProblem() ? 1 : first.excuse() ? -1 : 0;
    };
  }

  public boolean hasProblem() {
    return findings.stream().anyMatch(finding -> finding.kind().problem());
  }
}
