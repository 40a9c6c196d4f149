package io.rmrscope.findings;

import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Weights;

/**
 * How much the waiting for a lock matters.
 *
 * @param threads how many threads were waiting at an average moment
 * @param oftenSlow whether enough waits were slow to matter, however long the lock lay idle
 */
public record Queueing(Contention waited, double threads, boolean oftenSlow) {
  private static final long SLOW_NANOS = 100_000;
  private static final long MIN_TOTAL_NANOS = 10_000_000;
  private static final double MIN_THREADS = 0.01;
  private static final double MIN_SLOW_SHARE = 0.01;
  private static final double MIN_SLOW_WAITS = 10;
  private static final double MIN_SLOW_MONITOR_WAITS = 100;

  /** Weighs the waiting for one entry of {@code report}. */
  public static Queueing of(Report report, LockReport lock) {
    Contention waited = TimeWaited.of(report, lock);
    Histogram waits = Weights.weighted(lock, lock.waitNanos());
    long slow = waits.getCountBetweenValues(SLOW_NANOS, waits.getMaxValue());
    // The histogram also has acquires that met no one and were slow for want of a CPU.
    long slowWaits = Math.min(waited.waits(), Math.max(slow, lock.stalls().count()));
    // A monitor's quick entries are never seen, so there is no share to take.
    double enough =
        lock.seesOnlyContended()
            ? MIN_SLOW_MONITOR_WAITS
            : Math.max(MIN_SLOW_WAITS, MIN_SLOW_SHARE * (double) lock.counts().acquisitions());
    long millis = report.run().durationMillis();
    double threads = millis == 0 ? 0 : (double) waited.waitedNanos() / ((double) millis * 1e6);
    return new Queueing(waited, threads, (double) slowWaits >= enough);
  }

  /** Whether the waiting is enough to matter. */
  boolean contended() {
    return waited.waitedNanos() >= MIN_TOTAL_NANOS && (threads >= MIN_THREADS || oftenSlow);
  }

  /** Whether for most of the time waited the lock was free, and the next thread not yet running. */
  boolean mostlyWaking() {
    return waited.wakingNanos() > waited.waitedNanos() / 2;
  }

  /** A total over all waits, as a mean for one. */
  double perWait(long nanos) {
    return (double) nanos / (double) Math.max(1, waited.waits());
  }
}
