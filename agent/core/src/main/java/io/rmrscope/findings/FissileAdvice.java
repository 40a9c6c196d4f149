package io.rmrscope.findings;

import io.rmrscope.report.Distribution;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;

/**
 * Recommends {@code fissile} where docs/fissile.md shows a gain: threads sleep in the queue of a
 * {@code ReentrantLock} whose holds are short, and which is often free meanwhile.
 */
final class FissileAdvice {
  /** A shorter median hold is mostly the probes' own time. */
  private static final long SHORTEST_HOLD_NANOS = 1_000;

  /** A waiter spins for 20 µs at most, so it sleeps through longer holds as it does in the JDK. */
  private static final long LONGEST_MEDIAN_HOLD_NANOS = 12_000;

  private static final long LONGEST_MEAN_HOLD_NANOS = 20_000;

  /** The gain comes from filling the lock's idle time, so there must be some. */
  private static final double MOST_BUSY = 0.6;

  /** With fewer threads waiting at an average moment, there is too little to win back. */
  private static final double FEWEST_WAITING = 0.4;

  private FissileAdvice() {}

  static Finding addTo(Finding finding, Report report, LockReport lock, Queueing queueing) {
    if (finding.kind() != Finding.Kind.CONTENDED
        || report.run().cpus() < 2
        || queueing.threads() < FEWEST_WAITING
        || !canBeSwapped(lock.key())
        || !hasShortHoldsAndIdleTime(report, lock)) {
      return finding;
    }
    return finding.withAdvice(
        finding.advice()
            + " Holds are short and the lock is often free while its waiters sleep, so unless it is"
            + " fair, try fissile, which keeps one waiter awake at the price of more CPU time. "
            + Advice.tryAlgorithm(lock.key(), "fissile"));
  }

  private static boolean canBeSwapped(LockReport.Key key) {
    return key.type().equals(Advice.REENTRANT_LOCK)
        && (key.algorithm() == null || key.algorithm().equals("jdk"))
        && !Advice.inTheJdk(key.name());
  }

  private static boolean hasShortHoldsAndIdleTime(Report report, LockReport lock) {
    Distribution holds = Distribution.holds(lock);
    if (holds == null || !holds.knows(90)) {
      return false;
    }
    long median = holds.at(50);
    double held = (double) median * (double) lock.counts().acquisitions();
    return median >= SHORTEST_HOLD_NANOS
        && median <= LONGEST_MEDIAN_HOLD_NANOS
        && holds.values().getMean() <= LONGEST_MEAN_HOLD_NANOS
        && held <= MOST_BUSY * LineRules.activeNanos(report, lock);
  }
}
