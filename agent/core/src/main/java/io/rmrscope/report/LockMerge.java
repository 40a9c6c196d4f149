package io.rmrscope.report;

import static java.lang.Math.addExact;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Traffic;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.LockReport.Waiting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Adds up what several reports say of one entry. An overflow is an {@code ArithmeticException}. */
final class LockMerge {
  private final LockReport.Key key;
  private final List<LockReport> parts = new ArrayList<>();
  private final List<Contention> waited = new ArrayList<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<List<String>, Traffic> traffic = new LinkedHashMap<>();
  private final List<Slice> slices = new ArrayList<>();
  private final BlameMerge blame = new BlameMerge();

  LockMerge(LockReport.Key key) {
    this.key = key;
  }

  /** Adds the entry of a run that began {@code delayMillis} after the earliest. */
  void add(Report report, LockReport lock, long delayMillis) {
    parts.add(lock);
    Contention contention = TimeWaited.of(report, lock);
    waited.add(contention);
    blame.add(lock.blame(), contention.waitedNanos());
    for (Variable variable : lock.variables()) {
      variables.merge(variable.name(), variable, LockMerge::plus);
    }
    for (Traffic route : lock.handovers().traffic()) {
      traffic.merge(
          List.of(route.from(), route.to()),
          route,
          (a, b) -> new Traffic(a.from(), a.to(), addExact(a.count(), b.count())));
    }
    lock.slices().forEach(slice -> slices.add(delayed(slice, delayMillis)));
  }

  LockReport result() {
    return new LockReport(
        key,
        parts.get(0).kind(),
        counts(parts.stream().map(LockReport::counts).toList()),
        Weights.effectiveTraced(parts),
        contention(),
        rmr(),
        Transfers.meanOf(parts),
        Objects.requireNonNull(total(LockReport::waitNanos)),
        total(LockReport::holdNanos),
        stalls(parts.stream().map(LockReport::stalls).toList()),
        List.copyOf(variables.values()),
        new LockReport.Handovers(
            sum(parts, part -> part.handovers().local()),
            sum(parts, part -> part.handovers().remote()),
            List.copyOf(traffic.values())),
        slices.stream().sorted(Comparator.comparingLong(Slice::offsetMillis)).toList(),
        blame.result(),
        parts.stream().flatMap(part -> part.aliases().stream()).distinct().toList());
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

  /** A total of which only a part was measured is an estimate. */
  private Contention contention() {
    boolean mixed = parts.stream().map(part -> part.contention() == null).distinct().count() > 1;
    List<Waiting> open = waited.stream().map(Contention::waiting).filter(Objects::nonNull).toList();
    return new Contention(
        sum(waited, Contention::waitedNanos),
        mixed || waited.stream().anyMatch(Contention::estimated),
        sum(waited, Contention::waits),
        sum(waited, Contention::wakingNanos),
        open.isEmpty()
            ? null
            : new Waiting(
                Math.toIntExact(sum(open, Waiting::threads)),
                open.stream().mapToLong(Waiting::longestNanos).max().orElseThrow()));
  }

  /** In the models that all parts with RMRs have, so that each stands for the same passages. */
  private LockReport.@Nullable Rmr rmr() {
    List<LockReport> counted = parts.stream().filter(part -> part.rmr() != null).toList();
    if (counted.isEmpty()) {
      return null;
    }
    return LockReport.Rmr.of(
        Model.ALL.stream().filter(m -> counted.stream().allMatch(p -> p.rmr(m) != null)).toList(),
        model -> Objects.requireNonNull(total(part -> part.rmr(model))));
  }

  private @Nullable Histogram total(Function<LockReport, @Nullable Histogram> of) {
    List<Histogram> weighted = new ArrayList<>();
    for (LockReport part : parts) {
      Histogram values = of.apply(part);
      if (values != null) {
        weighted.add(Weights.weighted(part, values));
      }
    }
    return weighted.stream().reduce(Histogram::plus).orElse(null);
  }

  private static LockReport.Stalls stalls(List<LockReport.Stalls> stalls) {
    return new LockReport.Stalls(
        sum(stalls, LockReport.Stalls::count),
        stalls.stream().mapToLong(LockReport.Stalls::maxNanos).max().orElse(0),
        stalls.stream()
            .flatMap(part -> part.worst().stream())
            .sorted(Comparator.comparingLong(Stall::nanos).reversed())
            .toList());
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

  private static Slice delayed(Slice slice, long millis) {
    return slice.with(addExact(slice.offsetMillis(), millis), slice.holdNanos());
  }
}
