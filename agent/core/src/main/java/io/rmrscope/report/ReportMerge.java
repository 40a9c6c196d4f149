package io.rmrscope.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds up reports one at a time, and keeps only the totals of their entries. It pairs entries by
 * their keys, so {@link Aliases} has to rename them first.
 */
public final class ReportMerge {
  /** Each report without its entries. */
  private final List<Report> outlines = new ArrayList<>();

  private final Map<LockReport.Key, LockMerge> locks = new LinkedHashMap<>();

  /** Kept while it is the only one, which is then the result as it stands. */
  private @Nullable Report only;

  /** Slices count from the first start that is known, until the earliest is. */
  private long originMillis;

  /** Throws {@link BadReportException} if a total overflows. */
  public void add(Report report) {
    Report first = only;
    only = outlines.isEmpty() ? report : null;
    outlines.add(report.with(List.of()));
    try {
      if (first != null) {
        addLocks(first);
      }
      if (only == null) {
        addLocks(report);
      }
    } catch (ArithmeticException e) {
      throw overflow(e);
    }
  }

  private void addLocks(Report report) {
    long start = report.run().startMillis();
    originMillis = originMillis == 0 ? start : originMillis;
    for (LockReport lock : report.locks()) {
      locks
          .computeIfAbsent(lock.key(), LockMerge::new)
          .add(report, lock, start == 0 ? 0 : start - originMillis);
    }
  }

  /**
   * All of them as one.
   *
   * @throws BadReportException if there are none, or they differ in mode or kind of node
   */
  public Report result() {
    if (only != null) {
      return only;
    }
    try {
      Report outline = Reports.outline(outlines);
      long delay = originMillis - outline.run().startMillis();
      return outline.with(locks.values().stream().map(lock -> lock.result(delay)).toList());
    } catch (ArithmeticException e) {
      throw overflow(e);
    }
  }

  private static BadReportException overflow(ArithmeticException e) {
    return new BadReportException("cannot merge the reports: a total exceeds 63 bits", e);
  }
}
