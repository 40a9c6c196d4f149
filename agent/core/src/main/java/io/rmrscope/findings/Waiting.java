package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * The time that threads lost to a lock because others had it.
 *
 * @param nanos summed over all threads; an estimate in sampled mode
 * @param threads how many threads were waiting at an average moment
 * @param slowWaits how many acquisitions waited {@link #SLOW_NANOS} or more
 * @param oftenSlow whether those are enough to matter, however long the lock lay idle
 * @param rivals whether any other thread could have been in the way
 */
public record Waiting(
    double nanos, double threads, double slowWaits, boolean oftenSlow, boolean rivals) {
  /** A shorter wait may be no more than the price of the call and of its probes. */
  static final long FLOOR_NANOS = 2_000;

  static final long SLOW_NANOS = 100_000;

  private static final int PROBE_MARGIN = 4;
  private static final double MIN_TOTAL_NANOS = 10e6;
  private static final double MIN_THREADS = 0.01;
  private static final double MIN_SLOW_SHARE = 0.01;
  private static final double MIN_SLOW_WAITS = 10;
  private static final double MIN_SLOW_MONITOR_WAITS = 100;

  /** Adds up the waits of one entry of {@code report}. */
  public static Waiting of(Report report, LockReport lock) {
    Report.ProbeCost probes = report.agent().probeCost();
    long floor = Math.max(FLOOR_NANOS, probes == null ? 0 : PROBE_MARGIN * probes.waitNanos());
    Histogram waits = lock.waitNanos();
    double sum = Figures.sumFrom(waits, floor);
    double slow = waits.getCountBetweenValues(SLOW_NANOS, waits.getMaxValue());
    double seen = Math.max(1, waits.getTotalCount());
    double all = Math.max(seen, (double) lock.counts().acquisitions());
    // Sampling can miss every long wait, but the stall counter misses none.
    LockReport.Stalls stalls = lock.stalls();
    double stalled =
        stalls.count() == 0
            ? 0
            : stalls.maxNanos() + (stalls.count() - 1) * (double) LockReport.Stalls.MIN_NANOS;
    double nanos = Math.max(sum * all / seen, stalled);
    double slowWaits = Math.max(slow * all / seen, (double) stalls.count());
    // A monitor's quick entries are never seen, so there is no share to take.
    double enough =
        lock.kind() == LockReport.Kind.MONITOR
            ? MIN_SLOW_MONITOR_WAITS
            : Math.max(MIN_SLOW_WAITS, MIN_SLOW_SHARE * all);
    long millis = report.run().durationMillis();
    return new Waiting(
        nanos,
        millis == 0 ? 0 : nanos / (millis * 1e6),
        slowWaits,
        slowWaits >= enough,
        hasRivals(report, lock));
  }

  /** Whether the waiting is enough to matter. */
  public boolean contended() {
    return rivals && nanos >= MIN_TOTAL_NANOS && (threads >= MIN_THREADS || oftenSlow);
  }

  /** The entries whose holders keep this one's takers out: readers do not block readers. */
  static List<LockReport> blockers(Report report, LockReport lock) {
    return report.locks().stream()
        .filter(other -> other.key().name().equals(lock.key().name()))
        .filter(other -> other.kind() == lock.kind())
        .filter(other -> other.key().equals(lock.key()) || isShared(other) != isShared(lock))
        .filter(other -> !isShared(other) || !isShared(lock))
        .toList();
  }

  static boolean isShared(LockReport lock) {
    return lock.key().access().equals("shared");
  }

  /** A thread that is alone with a lock still shows long waits, whenever it is descheduled. */
  private static boolean hasRivals(Report report, LockReport lock) {
    boolean sampled = lock.counts().traced() < lock.counts().acquisitions();
    boolean handoversUnknown = lock.rmr() == null || report.run().durationMillis() == 0;
    return handoversUnknown
        || lock.handovers().local() + lock.handovers().remote() > 0
        || (sampled && lock.stalls().count() > 0)
        || (sampled && lock.slices().stream().anyMatch(slice -> slice.threads() > 1))
        || blockers(report, lock).stream().anyMatch(other -> !other.key().equals(lock.key()));
  }
}
