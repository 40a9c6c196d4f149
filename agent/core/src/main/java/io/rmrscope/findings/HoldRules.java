package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.util.Optional;
import java.util.stream.IntStream;

/** The rules that put a contended lock's waiting down to its holders. */
final class HoldRules {
  /** Well above a hand-over, even one that must wake a parked thread. */
  private static final long LONG_HOLD_NANOS = 100_000;

  private static final long SLOW_HOLD_NANOS = 1_000_000;

  private HoldRules() {}

  static Optional<Finding> longHold(Report report, LockReport lock, Queueing queueing) {
    // A thread that meets a long hold waits out half of it, on average. Shorter waits met others.
    if (2 * queueing.perWait(queueing.waited().waitedNanos()) < LONG_HOLD_NANOS) {
      return Optional.empty();
    }
    return report.blockers(lock).stream()
        .flatMap(holder -> longHoldBy(holder, lock, queueing.waited()).stream())
        .findFirst();
  }

  private static Optional<Finding> longHoldBy(
      LockReport holder, LockReport lock, Contention waited) {
    Distribution holds = Distribution.holds(holder);
    // The mean would not do: one descheduled holder can carry it.
    if (holds == null
        || IntStream.of(50, 90).noneMatch(p -> holds.knows(p) && holds.at(p) >= LONG_HOLD_NANOS)) {
      return Optional.empty();
    }
    String who = "It is held";
    if (!holder.key().equals(lock.key())) {
      who = holder.key().shared() ? "Readers hold it" : "Writers hold it";
    }
    return Optional.of(
        new Finding(
            Kind.LONG_HOLD,
            "The lock is held for so long that no other algorithm would help.",
            "%s for %s on average (median %s, longest %s). %s"
                .formatted(
                    who,
                    Units.nanos(holds.values().getMean()),
                    Units.nanos(holds.at(50)),
                    Units.nanos(holds.values().getMaxValue()),
                    Figures.waits(lock, waited)),
            "Move I/O and slow work out from under the lock, or split the data that it guards"
                + " over several locks. A holder that is short of CPU looks the same."));
  }

  static Optional<Finding> slowHolder(LockReport lock, Queueing queueing) {
    Contention waited = queueing.waited();
    Histogram holds = lock.holdNanos();
    if (holds == null
        || holds.getMean() == 0
        || lock.stalls().count() == 0
        || Attribution.worstInstance(lock, waited).isPresent()) {
      return Optional.empty();
    }
    double slow = sumFrom(holds, SLOW_HOLD_NANOS);
    double share = slow / sumFrom(holds, 0);
    // Millions of quick holds that no one waited for can outweigh the few that everyone did.
    boolean explainsWaits =
        queueing.perWait(waited.waitedNanos()) >= SLOW_HOLD_NANOS
            && 2 * slow >= (double) waited.waitedNanos();
    if (share <= 0.5 && !explainsWaits) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Kind.CONTENDED,
            "Threads queue for this lock behind an occasional slow holder.",
            "%s Holds of 1 ms or more made up %s of the time it was held."
                .formatted(Figures.waits(lock, waited), Units.percent(share)),
            "Look for a slow path under the lock, such as a cache miss. If there is none, holders"
                + " are losing their CPU: run fewer threads."));
  }

  /** The sum of the values that are at least {@code floor}. */
  private static double sumFrom(Histogram values, long floor) {
    double sum = 0;
    for (Histogram.Slots slot = values.slots(); slot.next(); ) {
      sum += slot.middle() >= floor ? (double) slot.middle() * (double) slot.count() : 0;
    }
    return sum;
  }
}
