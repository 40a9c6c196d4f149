package io.rmrscope.stretch;

import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Counts;
import io.rmrscope.report.LockReport.Handovers;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Stalls;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Weights;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What happened between two reports of one run, as a report of its own. */
public final class Interval {

  private final Report.Run run;
  private final long offsetMillis;

  private Interval(Report.Run before, Report.Run after) {
    offsetMillis = before.durationMillis();
    run =
        new Report.Run(
            after.version(),
            after.jvm(),
            after.pid(),
            after.cpus(),
            after.startMillis() + offsetMillis,
            after.durationMillis() - offsetMillis);
  }

  /** Empty if the agent has restarted. The traffic between pairs of nodes is left out. */
  public static Optional<Report> between(Report before, Report after) {
    if (before.run().pid() != after.run().pid()
        || before.run().startMillis() != after.run().startMillis()
        || before.run().durationMillis() >= after.run().durationMillis()) {
      return Optional.empty();
    }
    Interval interval = new Interval(before.run(), after.run());
    Map<LockReport.Key, LockReport> earlier = new HashMap<>();
    before.locks().forEach(lock -> earlier.put(lock.key(), lock));
    List<LockReport> locks =
        after.locks().stream().map(lock -> interval.minus(lock, earlier.get(lock.key()))).toList();
    return Optional.of(
        new Report(
            after.mode(),
            after.nodes(),
            after.arm(),
            interval.run,
            after.agent(),
            locks,
            after.hangs(),
            after.blindSpots()));
  }

  /**
   * The same, as though the run had been no more than this: without the locks that were idle, and
   * with a timeline that starts here. A slice that began earlier is left out of it.
   */
  public static Optional<Report> alone(Report before, Report after) {
    long start = before.run().durationMillis();
    return between(before, after)
        .map(
            report ->
                report.with(
                    report.locks().stream()
                        .filter(lock -> wasUsed(report, lock))
                        .map(lock -> lock.withSlices(slicesFrom(start, lock)))
                        .toList()));
  }

  private static boolean wasUsed(Report report, LockReport lock) {
    return lock.counts().acquisitions() + lock.counts().failed() > 0
        || TimeWaited.of(report, lock).waitedNanos() > 0;
  }

  private static List<Slice> slicesFrom(long startMillis, LockReport lock) {
    return lock.slices().stream()
        .filter(slice -> slice.offsetMillis() >= startMillis)
        .map(slice -> slice.with(slice.offsetMillis() - startMillis, slice.holdNanos()))
        .toList();
  }

  private LockReport minus(LockReport now, @Nullable LockReport then) {
    if (then == null) {
      return now;
    }
    LockReport.Rmr rmr = now.rmr();
    Histogram waits = minus(now.waitNanos(), then.waitNanos());
    Contention waited = minus(now.contention(), then.contention());
    return new LockReport(
        now.key(),
        now.kind(),
        minus(now.counts(), then.counts()),
        now.effectiveTraced() == null ? null : Weights.effectiveTracedSince(then, now),
        waited,
        rmr == null
            ? null
            : LockReport.Rmr.of(rmr.models(), model -> minus(rmr.get(model), then.rmr(model))),
        Transfers.between(then, now),
        waits,
        now.holdNanos() == null ? null : minus(now.holdNanos(), then.holdNanos()),
        stalls(gain(now.stalls().count(), then.stalls().count()), now.stalls(), waits),
        now.variables().stream().map(variable -> minus(variable, then.variables())).toList(),
        new Handovers(
            gain(now.handovers().local(), then.handovers().local()),
            gain(now.handovers().remote(), then.handovers().remote()),
            List.of()),
        now.slices().stream()
            .filter(slice -> slice.offsetMillis() + slice.durationMillis() > offsetMillis)
            .toList(),
        BlameGain.between(then.blame(), now.blame(), waited == null ? 0 : waited.waitedNanos()),
        now.aliases());
  }

  /** A maximum cannot be subtracted, so this gives the longest wait known to be in the interval. */
  private Stalls stalls(long count, Stalls all, Histogram waits) {
    if (count == 0) {
      return new Stalls(0, 0, List.of());
    }
    List<Stall> worst =
        all.worst().stream().filter(stall -> stall.atMillis() >= run.startMillis()).toList();
    long longest = worst.stream().mapToLong(Stall::nanos).max().orElse(Stalls.MIN_NANOS);
    return new Stalls(count, Math.max(longest, waits.getMaxValue()), worst);
  }

  /** A wait that was open at the earlier report is one of this interval's too. */
  private static @Nullable Contention minus(@Nullable Contention now, @Nullable Contention then) {
    if (now == null || then == null) {
      return now;
    }
    return new Contention(
        gain(now.waitedNanos(), then.waitedNanos()),
        now.estimated(),
        gain(now.waits(), then.waits()) + then.waitingThreads(),
        gain(now.wakingNanos(), then.wakingNanos()),
        now.waiting());
  }

  private static Counts minus(Counts now, Counts then) {
    return new Counts(
        gain(now.acquisitions(), then.acquisitions()),
        gain(now.traced(), then.traced()),
        gain(now.reentries(), then.reentries()),
        gain(now.failed(), then.failed()),
        gain(now.bypassed(), then.bypassed()),
        gain(now.unresolved(), then.unresolved()),
        now.contendedOnly());
  }

  private static Variable minus(Variable now, List<Variable> earlier) {
    for (Variable then : earlier) {
      if (then.name().equals(now.name())) {
        return new Variable(
            now.name(),
            gain(now.reads(), then.reads()),
            gain(now.writes(), then.writes()),
            now.remote().combine(then.remote(), Interval::gain),
            now.ownerInferred(),
            now.readers(),
            now.writers());
      }
    }
    return now;
  }

  private static Histogram minus(Histogram now, @Nullable Histogram then) {
    return then == null ? now : now.since(then);
  }

  private static long gain(long now, long then) {
    return Math.max(0, now - then);
  }
}
