package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import java.util.Comparator;
import java.util.List;

/** An entry with its findings, and the time that threads lost waiting for it. */
public record Ranked(LockReport lock, List<Finding> findings, Contention waited) {
  /** Locks with something to fix, then by the time lost to waiting, then by how busy they are. */
  public static List<Ranked> costliestFirst(Report report) {
    return report.locks().stream()
        .map(lock -> new Ranked(lock, Findings.of(report, lock), TimeWaited.of(report, lock)))
        .sorted(
            Comparator.comparing(Ranked::hasProblem)
                .thenComparingLong(entry -> entry.waited().waitedNanos())
                .thenComparingLong(entry -> entry.lock().counts().acquisitions())
                .reversed()
                .thenComparing(entry -> entry.lock().key().name()))
        .toList();
  }

  public boolean hasProblem() {
    return findings.stream().anyMatch(finding -> finding.kind().problem());
  }
}
