package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;

/** The rules that say why threads wait for a contended lock. */
final class CauseRules {
  /** Well above a hand-over, even one that must wake a parked thread. */
  private static final long LONG_HOLD_NANOS = 100_000;

  private static final long SPIN_PER_PASSAGE = 10;
  private static final long SPIN_PEAK = 200;
  private static final long SPIN_SPREAD = 10;
  private static final long MIN_HANDOVERS = 100;

  private CauseRules() {}

  static Optional<Finding> longHold(Report report, LockReport lock) {
    return Waiting.blockers(report, lock).stream()
        .flatMap(holder -> longHoldBy(holder, lock).stream())
        .findFirst();
  }

  private static Optional<Finding> longHoldBy(LockReport holder, LockReport lock) {
    Histogram holds = holder.holdNanos();
    // The mean would not do: one descheduled holder can carry it.
    if (holds == null || holds.getValueAtPercentile(90) < LONG_HOLD_NANOS) {
      return Optional.empty();
    }
    String who = "It is held";
    if (!holder.key().equals(lock.key())) {
      who = Waiting.isShared(holder) ? "Readers hold it" : "Writers hold it";
    }
    return Optional.of(
        new Finding(
            Kind.LONG_HOLD,
            "The lock is held for so long that no other algorithm would help.",
            "%s for %s on average (median %s, longest %s). %s"
                .formatted(
                    who,
                    Units.nanos(holds.getMean()),
                    Units.nanos(holds.getValueAtPercentile(50)),
                    Units.nanos(holds.getMaxValue()),
                    Figures.waits(lock)),
            "Move I/O and slow work out from under the lock, or split the data that it guards"
                + " over several locks. A holder that is short of CPU looks the same."));
  }

  static Optional<Finding> remoteSpin(LockReport lock) {
    LockReport.Rmr rmr = lock.rmr();
    if (rmr == null || lock.counts().traced() == 0) {
      return Optional.empty();
    }
    return spunOn(lock, rmr.cc(), v -> v.remote(Model.CC))
        .or(() -> spunOn(lock, rmr.dsm(), v -> v.remote(Model.DSM)))
        .map(variable -> spinning(lock, rmr, variable));
  }

  /**
   * A tree or a scan also makes many remote references, but about as many every time. Spinning
   * shows as a count that grows with the wait.
   */
  private static Optional<Variable> spunOn(
      LockReport lock, Histogram perPassage, ToLongFunction<Variable> remote) {
    if (perPassage.getMaxValue() < Math.max(SPIN_PEAK, SPIN_SPREAD * perPassage.getMinValue())) {
      return Optional.empty();
    }
    return lock.variables().stream()
        .max(Comparator.comparingLong(remote))
        .filter(top -> remote.applyAsLong(top) / lock.counts().traced() >= SPIN_PER_PASSAGE);
  }

  private static Finding spinning(LockReport lock, LockReport.Rmr rmr, Variable variable) {
    double traced = lock.counts().traced();
    String evidence =
        ("An average acquisition makes %s remote references to it in the dsm model and %s in the cc"
                + " model. The worst made %s (dsm) to all variables.")
            .formatted(
                Units.decimal(variable.remote(Model.DSM) / traced),
                Units.decimal(variable.remote(Model.CC) / traced),
                Units.count(rmr.dsm().getMaxValue()));
    if (variable.remote(Model.CC) / traced < SPIN_PER_PASSAGE) {
      evidence += " Caches absorb most of them, so the main cost is the CPU that waiters burn.";
    }
    return new Finding(
        Kind.REMOTE_SPIN,
        "Waiting threads spin on a remote variable, " + variable.name() + ".",
        evidence,
        "Try mcs, in which each waiter watches a variable of its own. "
            + Advice.tryAlgorithm(lock.key(), "mcs"));
  }

  /** Where each thread is a node, every hand-over crosses nodes and that says nothing. */
  static Optional<Finding> crossNode(Report report, LockReport lock) {
    LockReport.Handovers handovers = lock.handovers();
    long all = handovers.local() + handovers.remote();
    if (report.nodes().kind().equals("thread")
        || all < MIN_HANDOVERS
        || handovers.remote() <= handovers.local()) {
      return Optional.empty();
    }
    String pin = "the threads that use this lock to one node (`numactl`, `taskset`).";
    return Optional.of(
        new Finding(
            Kind.CROSS_NODE,
            "The lock mostly passes between nodes, and the data that it guards travels with it.",
            "%s of %s traced hand-overs (%s) went to another %s node."
                .formatted(
                    Units.count(handovers.remote()),
                    Units.count(all),
                    Units.percent((double) handovers.remote() / all),
                    report.nodes().kind().equals("manual") ? "listed" : report.nodes().kind()),
            "cohort".equals(lock.key().algorithm())
                ? "Too few waiters share a node for cohort to help. Pin " + pin
                : "Try cohort, which serves waiters on the same node first. "
                    + Advice.tryAlgorithm(lock.key(), "cohort")
                    + " Or pin "
                    + pin));
  }
}
