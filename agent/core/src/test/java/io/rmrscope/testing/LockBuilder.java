package io.rmrscope.testing;

import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Share;
import io.rmrscope.report.Transfers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * Builds one entry of a report by hand. Each histogram method adds {@code times} samples of a
 * value. The fullest histogram gives {@code traced}, and the waits give the stalls.
 */
public final class LockBuilder {
  private static final long STALL_NANOS = 1_000_000;

  private final String name;
  private final Histogram dsm = new Histogram(LockReport.RMR_DIGITS);
  private final Histogram cc = new Histogram(LockReport.RMR_DIGITS);
  private final Histogram line = new Histogram(LockReport.RMR_DIGITS);
  private final Histogram waits = new Histogram(LockReport.TIME_DIGITS);
  private final Histogram holds = new Histogram(LockReport.TIME_DIGITS);
  private final List<LockReport.Stall> worst = new ArrayList<>();
  private final List<LockReport.Variable> variables = new ArrayList<>();
  private final List<LockReport.Traffic> traffic = new ArrayList<>();
  private final List<LockReport.Slice> slices = new ArrayList<>();
  private String type = "java.util.concurrent.locks.ReentrantLock";
  private String algorithm;
  private String access = "exclusive";
  private LockReport.Kind kind = LockReport.Kind.LOCK;
  private Blame blame;
  private Transfers transfers;
  private List<String> aliases = List.of();
  private long acquisitions = -1;
  private long traced = -1;
  private LockReport.Counts others = new LockReport.Counts(0, 0, 0, 0, 0, 0);
  private Double effectiveTraced;
  private LockReport.Contention contention;
  private long stalls;
  private long longestStall;
  private long localHandovers;
  private long remoteHandovers;

  private LockBuilder(String name) {
    this.name = name;
  }

  /** An exclusive {@code ReentrantLock} that was never taken. */
  public static LockBuilder lock(String name) {
    return new LockBuilder(name);
  }

  public LockBuilder type(String className) {
    type = className;
    return this;
  }

  public LockBuilder algorithm(String libraryName) {
    algorithm = libraryName;
    return this;
  }

  public LockBuilder shared() {
    access = "shared";
    return this;
  }

  /** A {@code synchronized} block, which has waits only. */
  public LockBuilder monitor() {
    kind = LockReport.Kind.MONITOR;
    return type("synchronized");
  }

  /** The estimate of a sampled run. Without it, acquisitions equal {@code traced}. */
  public LockBuilder acquisitions(long estimate) {
    acquisitions = estimate;
    return this;
  }

  /** Says that the histograms are weighted, and how many passages they rest on. */
  public LockBuilder traced(long passages, double effective) {
    traced = passages;
    effectiveTraced = effective;
    return this;
  }

  /**
   * Measured waiting, all of it over. Without this or {@link #contention}, the entry is an older
   * report's.
   */
  public LockBuilder waited(long nanos, long count) {
    return contention(
        new LockReport.Contention(nanos, false, count, 0, new LockReport.Waiting(0, 0)));
  }

  /** Some of the waits given to {@link #waited} are still open. */
  public LockBuilder waiting(int threads, long longestNanos) {
    return contention(
        new LockReport.Contention(
            contention.waitedNanos(),
            contention.estimated(),
            contention.waits(),
            contention.wakingNanos(),
            new LockReport.Waiting(threads, longestNanos)));
  }

  public LockBuilder contention(LockReport.Contention measured) {
    contention = measured;
    return this;
  }

  public LockBuilder others(long reentries, long failed, long bypassed, long unresolved) {
    others = new LockReport.Counts(0, 0, reentries, failed, bypassed, unresolved);
    return this;
  }

  /** Adds the same passage to all four histograms. */
  public LockBuilder passages(long times, long dsmCount, long ccCount, long wait, long hold) {
    return dsm(dsmCount, times).cc(ccCount, times).waits(wait, times).holds(hold, times);
  }

  public LockBuilder dsm(long value, long times) {
    dsm.recordValueWithCount(value, times);
    return this;
  }

  public LockBuilder cc(long value, long times) {
    cc.recordValueWithCount(value, times);
    return this;
  }

  public LockBuilder line(long value, long times) {
    line.recordValueWithCount(value, times);
    return this;
  }

  public LockBuilder transfers(double nanos, double falseSharingNanos, Transfers.Pair... pairs) {
    transfers = new Transfers(nanos, falseSharingNanos, List.of(pairs));
    return this;
  }

  public LockBuilder waits(long nanos, long times) {
    waits.recordValueWithCount(nanos, times);
    if (nanos >= STALL_NANOS) {
      stalls += times;
      longestStall = Math.max(longestStall, nanos);
    }
    return this;
  }

  public LockBuilder holds(long nanos, long times) {
    holds.recordValueWithCount(nanos, times);
    return this;
  }

  /** Keeps the stack of one of the waits. */
  public LockBuilder stall(long nanos, String thread, String... stack) {
    worst.add(new LockReport.Stall(nanos, 1_700_000_001_000L, thread, List.of(stack)));
    return this;
  }

  public LockBuilder variable(String field, long reads, long writes, long dsmCount, long ccCount) {
    return variable(
        new LockReport.Variable(field, reads, writes, ModelCounts.of(dsmCount, ccCount), false));
  }

  public LockBuilder variable(LockReport.Variable variable) {
    variables.add(variable);
    return this;
  }

  /** Hand-overs from one node to another, or within one. */
  public LockBuilder handovers(String from, String to, long count) {
    traffic.add(new LockReport.Traffic(from, to, count));
    if (from.equals(to)) {
      localHandovers += count;
    } else {
      remoteHandovers += count;
    }
    return this;
  }

  public LockBuilder slice(LockReport.Slice slice) {
    slices.add(slice);
    return this;
  }

  /** Adds a slice that says only how many threads took the lock. */
  public LockBuilder threads(int count) {
    return slice(
        new LockReport.Slice(0, 1000, count, 0, ModelCounts.of(0, 0), 0, 0, count, 1, null, null));
  }

  public LockBuilder kind(LockReport.Kind newKind) {
    kind = newKind;
    return this;
  }

  public LockBuilder blame(Blame shares) {
    blame = shares;
    return this;
  }

  public LockBuilder heldBy(Share... holders) {
    return blame(new Blame(List.of(holders), List.of(), List.of(), 1, 0, 100));
  }

  public LockBuilder aliases(String... names) {
    aliases = List.of(names);
    return this;
  }

  private static io.rmrscope.report.Histogram frozen(Histogram values) {
    return io.rmrscope.report.Histogram.of(values);
  }

  private LockReport.Rmr rmr() {
    return line.getTotalCount() == 0
        ? LockReport.Rmr.of(frozen(dsm), frozen(cc))
        : LockReport.Rmr.of(frozen(dsm), frozen(cc), frozen(line));
  }

  public LockReport build() {
    long fullest =
        Stream.of(dsm, cc, waits, holds).mapToLong(Histogram::getTotalCount).max().orElseThrow();
    return new LockReport(
        new LockReport.Key(name, type, algorithm, access),
        kind,
        new LockReport.Counts(
            acquisitions < 0 ? fullest : acquisitions,
            traced < 0 ? fullest : traced,
            others.reentries(),
            others.failed(),
            others.bypassed(),
            others.unresolved()),
        effectiveTraced,
        contention,
        kind != LockReport.Kind.LOCK ? null : rmr(),
        transfers,
        frozen(waits),
        kind != LockReport.Kind.LOCK ? null : frozen(holds),
        new LockReport.Stalls(stalls, longestStall, List.copyOf(worst)),
        List.copyOf(variables),
        new LockReport.Handovers(localHandovers, remoteHandovers, List.copyOf(traffic)),
        List.copyOf(slices),
        blame,
        aliases);
  }
}
