package io.rmrscope.report;

import static java.lang.Math.addExact;

import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Traffic;
import io.rmrscope.report.LockReport.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;

/** Adds up what several reports say of one entry. An overflow is an {@code ArithmeticException}. */
final class LockMerge {
  private final LockReport.Key key;
  private final List<LockReport> parts = new ArrayList<>();
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<List<String>, Traffic> traffic = new LinkedHashMap<>();
  private final List<Slice> slices = new ArrayList<>();

  LockMerge(LockReport.Key key) {
    this.key = key;
  }

  /** Adds the entry of a run that began {@code delayMillis} after the earliest. */
  void add(LockReport lock, long delayMillis) {
    parts.add(lock);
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
    List<LockReport.Rmr> rmrs =
        parts.stream().map(LockReport::rmr).filter(Objects::nonNull).toList();
    List<Histogram> holds =
        parts.stream().map(LockReport::holdNanos).filter(Objects::nonNull).toList();
    return new LockReport(
        key,
        counts(parts.stream().map(LockReport::counts).toList()),
        rmrs.isEmpty()
            ? null
            : new LockReport.Rmr(
                total(rmrs.stream().map(LockReport.Rmr::dsm).toList()),
                total(rmrs.stream().map(LockReport.Rmr::cc).toList())),
        total(parts.stream().map(LockReport::waitNanos).toList()),
        holds.isEmpty() ? null : total(holds),
        stalls(parts.stream().map(LockReport::stalls).toList()),
        List.copyOf(variables.values()),
        new LockReport.Handovers(
            sum(parts, part -> part.handovers().local()),
            sum(parts, part -> part.handovers().remote()),
            List.copyOf(traffic.values())),
        slices.stream().sorted(Comparator.comparingLong(Slice::offsetMillis)).toList());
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
        sum(counts, LockReport.Counts::unresolved));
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

  /** The sum, at the finest precision among the parts. */
  private static Histogram total(List<Histogram> parts) {
    int digits =
        parts.stream().mapToInt(Histogram::getNumberOfSignificantValueDigits).max().orElseThrow();
    Histogram total = new Histogram(digits);
    for (Histogram part : parts) {
      total.add(part);
      if (total.getTotalCount() < 0) {
        throw new ArithmeticException("histogram count overflow");
      }
    }
    return total;
  }

  private static Variable plus(Variable a, Variable b) {
    return new Variable(
        a.name(),
        addExact(a.reads(), b.reads()),
        addExact(a.writes(), b.writes()),
        addExact(a.remoteDsm(), b.remoteDsm()),
        addExact(a.remoteCc(), b.remoteCc()),
        a.ownerInferred() || b.ownerInferred());
  }

  private static Slice delayed(Slice slice, long millis) {
    return slice.with(addExact(slice.offsetMillis(), millis), slice.holdNanos());
  }
}
