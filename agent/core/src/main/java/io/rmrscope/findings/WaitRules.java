package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Units;
import java.util.Optional;

/** The rules that need the measured waits alone, and no traced passage. */
final class WaitRules {
  private static final long LONG_OPEN_WAIT_NANOS = 1_000_000_000;

  /** With a CPU to spare, a parked thread runs again within some tens of microseconds. */
  private static final long SLOW_WAKING_NANOS = 100_000;

  private WaitRules() {}

  static Optional<Finding> stillWaiting(LockReport lock, Contention waited) {
    boolean released = lock.counts().acquisitions() > 0 || lock.seesOnlyContended();
    int threads = waited.waitingThreads();
    if (threads == 0 || (released && waited.longestOpenNanos() < LONG_OPEN_WAIT_NANOS)) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Kind.STILL_WAITING,
            released
                ? "A wait for this lock has gone on for a long time, and has not ended."
                : "Threads wait for this lock, and none was seen to get through it.",
            (threads == 1 ? "%s is waiting now, for %s so far." : "%s are waiting now, one for %s.")
                .formatted(
                    Units.counted(threads, "thread"), Units.nanos(waited.longestOpenNanos())),
            "Find the holder with `jcmd PID Thread.print -l`. Look for a deadlock, a call that"
                + " blocks under the lock, or a path that leaves without releasing it."));
  }

  /** No more waits can have succeeded than there were acquisitions. */
  static Optional<Finding> givingUp(LockReport lock, Contention waited) {
    LockReport.Counts counts = lock.counts();
    long ended = waited.waits() - waited.waitingThreads();
    if (Math.min(counts.failed(), ended - counts.acquisitions()) <= counts.acquisitions()) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Kind.REFUSED,
            "Most threads that wait for this lock give up.",
            attempts(counts) + " " + Figures.waits(lock, waited),
            "The lock is held for longer than its callers will wait. Find the holder with"
                + " `jcmd PID Thread.print -l`, and shorten the hold."));
  }

  static String attempts(LockReport.Counts counts) {
    return "%s%s failed, timed out or were interrupted, and %s succeeded."
        .formatted(
            counts.contendedOnly() ? "Of those that had to wait, " : "",
            Units.counted(counts.failed(), "attempt"),
            Units.count(counts.acquisitions()));
  }

  /** A worker that is signalled must take the queue's lock again, and waits until it has a CPU. */
  static Optional<Finding> idleWorkers(LockReport lock, Queueing queueing) {
    Blame blame = lock.blame();
    Contention waited = queueing.waited();
    if (blame == null
        || Permits.isFor(lock)
        || blame.signalledNanos() <= waited.waitedNanos() / 2) {
      return Optional.empty();
    }
    double inCode =
        Culprit.all(lock).stream().filter(Culprit::isCode).mapToDouble(Culprit::share).sum();
    if (inCode >= 0.5 && !queueing.mostlyWaking()) {
      return Optional.empty();
    }
    double share = Math.min(1, (double) blame.signalledNanos() / (double) waited.waitedNanos());
    return Optional.of(
        new Finding(
            Kind.IDLE_WORKERS,
            "This is idle threads waking for work, and no fault of the lock.",
            "%s of the time waited came after a signal, and little of it behind a holder. %s"
                .formatted(Figures.wholePercent(share), Figures.waits(lock, waited)),
            "Nothing to fix here. If waking is slow, the JVM is short of CPU."));
  }

  static Optional<Finding> waking(LockReport lock, Queueing queueing) {
    if (!queueing.mostlyWaking()) {
      return Optional.empty();
    }
    Contention waited = queueing.waited();
    double each = queueing.perWait(waited.wakingNanos());
    String evidence =
        "For %s of the time waited, %s a wait, the lock had been released and the waiter had yet to run. %s"
            .formatted(
                Units.percent(
                    Math.min(1, (double) waited.wakingNanos() / (double) waited.waitedNanos())),
                Units.nanos(each),
                Figures.waits(lock, waited));
    return Optional.of(
        each >= SLOW_WAKING_NANOS
            ? new Finding(
                Kind.SHORT_OF_CPU,
                "Threads wait for a CPU more than for this lock's holder.",
                evidence,
                "Run fewer threads%s or give the JVM more CPU, and check a container for throttling."
                        .formatted(
                            Remedies.threadCount(Taker.of(lock).stack())
                                .map(setting -> ", with " + setting + ",")
                                .orElse(""))
                    + " A shorter hold or another algorithm would gain little.")
            : new Finding(
                Kind.CONTENDED,
                "Threads meet at this lock so often that waking them costs more than the holds.",
                evidence,
                "Take it less often, with more work in each turn, or split the data that it guards"
                    + " over several locks. Check too whether the JVM is short of CPU."));
  }
}
