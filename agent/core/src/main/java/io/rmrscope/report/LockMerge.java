package io.rmrscope.report;

import static java.lang.Math.addExact;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Traffic;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.LockReport.Waiting;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Adds up what several reports say of one entry. An overflow is an {@code ArithmeticException}. */
final class LockMerge {
  /** Each has a stack, so a merge of many runs keeps only the longest. */
  private static final int MAX_STALLS = 50;

  private final LockReport.Key key;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<List<String>, Traffic> traffic = new LinkedHashMap<>();
  private final Set<String> aliases = new LinkedHashSet<>();
  private final SliceMerge slices = new SliceMerge();
  private final BlameMerge blame = new BlameMerge();
  private LockReport.Kind kind = LockReport.Kind.LOCK;
  private LockReport.Counts counts = new LockReport.Counts(0, 0, 0, 0, 0, 0);
  private LockReport.Stalls stalls = new LockReport.Stalls(0, 0, List.of());
  private Contention waited = new Contention(0, false, 0, 0, null);
  private Histogram waits = Histogram.empty(0);
  private @Nullable Histogram holds;
  private LockReport.@Nullable Rmr rmr;
  private @Nullable Transfers transfers;

  /** The acquisitions of the parts that have RMRs, which {@link #transfers} is the mean of. */
  private long counted;

  private long localHandovers;
  private long remoteHandovers;
  private double weights;
  private double squaredWeights;
  private int parts;
  private int measuredParts;

  LockMerge(LockReport.Key key) {
    this.key = key;
  }

  /** Adds the entry of a run that began {@code delayMillis} after some common moment. */
  void add(Report report, LockReport lock, long delayMillis) {
    kind = parts++ == 0 ? lock.kind() : kind;
    measuredParts += lock.contention() == null ? 0 : 1;
    Contention contention = TimeWaited.of(report, lock);
    waited = plus(waited, contention);
    blame.add(lock.blame(), contention.waitedNanos());
    counts = counts(List.of(counts, lock.counts()));
    stalls = stalls(List.of(stalls, lock.stalls()));
    weights += Weights.sum(lock);
    squaredWeights += Weights.sumOfSquares(lock);
    waits = plus(parts == 1 ? null : waits, lock, lock.waitNanos());
    holds = lock.holdNanos() == null ? holds : plus(holds, lock, lock.holdNanos());
    if (lock.rmr() != null) {
      addRmrs(lock, lock.rmr());
    }
    for (Variable variable : lock.variables()) {
      variables.merge(variable.name(), variable, LockMerge::plus);
    }
    localHandovers = addExact(localHandovers, lock.handovers().local());
    remoteHandovers = addExact(remoteHandovers, lock.handovers().remote());
    for (Traffic route : lock.handovers().traffic()) {
      traffic.merge(
          List.of(route.from(), route.to()),
          route,
          (a, b) -> new Traffic(a.from(), a.to(), addExact(a.count(), b.count())));
    }
    slices.add(lock.slices(), delayMillis);
    aliases.addAll(lock.aliases());
  }

  /** Only what all parts with RMRs have is kept, so that each figure is of the same passages. */
  private void addRmrs(LockReport lock, LockReport.Rmr more) {
    LockReport.Rmr soFar = rmr;
    long passages = lock.counts().acquisitions();
    if (soFar == null) {
      transfers = lock.transfers();
    } else if (transfers != null) {
      transfers =
          lock.transfers() == null ? null : transfers.mean(counted, lock.transfers(), passages);
    }
    counted = addExact(counted, passages);
    rmr =
        LockReport.Rmr.of(
            more.models().stream()
                .filter(m -> soFar == null || soFar.models().contains(m))
                .toList(),
            model -> plus(soFar == null ? null : soFar.get(model), lock, more.get(model)));
  }

  /** With the slices counted from {@code delayMillis} before that common moment. */
  LockReport result(long delayMillis) {
    // A total of which only a part was measured is an estimate.
    boolean mixed = measuredParts > 0 && measuredParts < parts;
    return new LockReport(
        key,
        kind,
        counts,
        Weights.kish(weights, squaredWeights, (double) counts.traced()),
        plus(waited, new Contention(0, mixed, 0, 0, null)),
        rmr,
        transfers,
        waits,
        holds,
        stalls,
        List.copyOf(variables.values()),
        new LockReport.Handovers(localHandovers, remoteHandovers, List.copyOf(traffic.values())),
        slices.result(delayMillis),
        blame.result(),
        List.copyOf(aliases));
  }

  static <T> long sum(List<T> values, ToLongFunction<T> of) {
    return values.stream().mapToLong(of).reduce(0, Math::addExact);
  }

  private static LockReport.Counts counts(List<LockReport.Counts> counts) {
    return new LockReport.Counts(
        sum(counts, LockReport.Counts::acquisitions),
        sum(counts, LockReport.Counts::traced),
        sum(counts, LockReport.Counts::reentries),
        sum(counts, LockReport.Counts::failed),
        sum(counts, LockReport.Counts::bypassed),
        sum(counts, LockReport.Counts::unresolved),
        counts.stream().anyMatch(LockReport.Counts::contendedOnly));
  }

  private static LockReport.Stalls stalls(List<LockReport.Stalls> stalls) {
    return new LockReport.Stalls(
        sum(stalls, LockReport.Stalls::count),
        stalls.stream().mapToLong(LockReport.Stalls::maxNanos).max().orElse(0),
        stalls.stream()
            .flatMap(part -> part.worst().stream())
            .sorted(Comparator.comparingLong(Stall::nanos).reversed())
            .limit(MAX_STALLS)
            .toList());
  }

  private static Contention plus(Contention a, Contention b) {
    return new Contention(
        addExact(a.waitedNanos(), b.waitedNanos()),
        a.estimated() || b.estimated(),
        addExact(a.waits(), b.waits()),
        addExact(a.wakingNanos(), b.wakingNanos()),
        a.waiting() == null && b.waiting() == null
            ? null
            : new Waiting(
                addExact(a.waitingThreads(), b.waitingThreads()),
                Math.max(a.longestOpenNanos(), b.longestOpenNanos())));
  }

  private static Histogram plus(@Nullable Histogram total, LockReport lock, Histogram values) {
    Histogram weighted = Weights.weighted(lock, values);
    return total == null ? weighted : total.plus(weighted);
  }

  private static Variable plus(Variable a, Variable b) {
    return new Variable(
        a.name(),
        addExact(a.reads(), b.reads()),
        addExact(a.writes(), b.writes()),
        a.remote().plus(b.remote()),
        a.ownerInferred() || b.ownerInferred(),
        most(a.readers(), b.readers()),
        most(a.writers(), b.writers()));
  }

  private static @Nullable Integer most(@Nullable Integer a, @Nullable Integer b) {
    return a == null || b == null ? null : Math.max(a, b);
  }
}
