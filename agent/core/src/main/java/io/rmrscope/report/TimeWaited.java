package io.rmrscope.report;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Kind;
import io.rmrscope.report.LockReport.Stalls;

/** The time waited for a lock: as the report gives it, or else worked out from the traced waits. */
public final class TimeWaited {
  /** A shorter wait may be no more than the price of the call and of its probes. */
  private static final long FLOOR_NANOS = 2_000;

  private static final int PROBE_MARGIN = 4;

  private TimeWaited() {}

  /** The waiting for one entry of {@code report}. */
  public static Contention of(Report report, LockReport lock) {
    return lock.contention() != null ? lock.contention() : fromTracedWaits(report, lock);
  }

  private static Contention fromTracedWaits(Report report, LockReport lock) {
    boolean sampled = lock.counts().traced() < lock.counts().acquisitions();
    boolean estimated = report.mode().equals("sampled") || lock.kind() == Kind.MONITOR;
    if (!hadRivals(report, lock, sampled)) {
      return new Contention(0, estimated, 0, 0, null);
    }
    Report.ProbeCost probes = report.agent().probeCost();
    long floor = Math.max(FLOOR_NANOS, probes == null ? 0 : PROBE_MARGIN * probes.waitNanos());
    Histogram waits = Weights.weighted(lock, lock.waitNanos());
    double nanos = 0;
    long count = 0;
    for (Histogram.Slots slot = waits.slots(); slot.next(); ) {
      if (slot.middle() >= floor) {
        nanos += (double) slot.middle() * (double) slot.count();
        count += slot.count();
      }
    }
    // Sampling can miss every long wait, but the stalls were counted apart from it.
    Stalls stalls = lock.stalls();
    if (stalls.count() > 0) {
      double others = (double) (stalls.count() - 1) * (double) Stalls.MIN_NANOS;
      nanos = Math.max(nanos, (double) stalls.maxNanos() + others);
    }
    return new Contention(Math.round(nanos), estimated, Math.max(count, stalls.count()), 0, null);
  }

  /** A thread that is alone with a lock still has long traced waits, when it is descheduled. */
  private static boolean hadRivals(Report report, LockReport lock, boolean sampled) {
    boolean handoversUnknown = lock.rmr() == null || report.run().durationMillis() == 0;
    return handoversUnknown
        || lock.handovers().local() + lock.handovers().remote() > 0
        || (sampled && lock.stalls().count() > 0)
        || (sampled && lock.slices().stream().anyMatch(slice -> slice.threads() > 1))
        || report.blockers(lock).stream().anyMatch(other -> !other.key().equals(lock.key()));
  }
}
