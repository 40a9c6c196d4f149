package io.rmrscope.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** One entry's slices from several runs. Past a limit, those that are close in time are joined. */
final class SliceMerge {
  /** As many as one run keeps. */
  private static final int JOINED = 120;

  /** So two runs merge with no loss. */
  private static final int LIMIT = 2 * JOINED;

  private List<Slice> slices = new ArrayList<>();

  void add(List<Slice> more, long delayMillis) {
    more.forEach(slice -> slices.add(delayed(slice, delayMillis)));
    if (slices.size() > LIMIT) {
      int shift = 0;
      while (steps(shift) > JOINED) {
        shift++;
      }
      int bits = shift;
      slices =
          slices.stream()
              .collect(groupingBy(slice -> middle(slice) >> bits, TreeMap::new, toList()))
              .values()
              .stream()
              .map(SliceMerge::joined)
              .collect(toCollection(ArrayList::new));
    }
  }

  List<Slice> result(long delayMillis) {
    return slices.stream()
        .map(slice -> delayed(slice, delayMillis))
        .sorted(Comparator.comparingLong(Slice::offsetMillis))
        .toList();
  }

  private long steps(int bits) {
    return slices.stream().mapToLong(slice -> middle(slice) >> bits).distinct().count();
  }

  private static long middle(Slice slice) {
    return slice.offsetMillis() + slice.durationMillis() / 2;
  }

  private static Slice delayed(Slice slice, long millis) {
    return millis == 0
        ? slice
        : slice.with(Math.addExact(slice.offsetMillis(), millis), slice.holdNanos());
  }

  /** Counts are added up. A mean is that of all the acquisitions, however many were traced. */
  private static Slice joined(List<Slice> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    long from = parts.stream().mapToLong(Slice::offsetMillis).min().orElseThrow();
    long to =
        parts.stream()
            .mapToLong(part -> Math.addExact(part.offsetMillis(), part.durationMillis()))
            .max()
            .orElseThrow();
    List<Model> models =
        Model.ALL.stream().filter(m -> parts.stream().allMatch(p -> p.rmrSums().has(m))).toList();
    boolean timed = parts.stream().allMatch(part -> part.waitedNanos() != null);
    return new Slice(
        from,
        to - from,
        LockMerge.sum(parts, Slice::acquisitions),
        LockMerge.sum(parts, Slice::traced),
        ModelCounts.of(models, model -> tracedSum(parts, part -> part.rmrSums().get(model))),
        tracedSum(parts, Slice::waitNanosSum),
        tracedSum(parts, Slice::holdNanosSum),
        parts.stream().mapToInt(Slice::threads).max().orElseThrow(),
        mean(parts.stream().filter(part -> part.threads() > 0).toList(), Slice::fairness),
        holds(parts.stream().filter(part -> part.holdNanos() != null).toList()),
        timed ? LockMerge.sum(parts, part -> Objects.requireNonNull(part.waitedNanos())) : null);
  }

  private static long tracedSum(List<Slice> parts, ToLongFunction<Slice> sum) {
    List<Slice> traced = parts.stream().filter(part -> part.traced() > 0).toList();
    double mean = mean(traced, part -> (double) sum.applyAsLong(part) / (double) part.traced());
    return Math.round(mean * (double) LockMerge.sum(traced, Slice::traced));
  }

  private static @Nullable Percentiles holds(List<Slice> parts) {
    return parts.isEmpty()
        ? null
        : new Percentiles(
            geometricMean(parts, Percentiles::p50),
            geometricMean(parts, Percentiles::p90),
            geometricMean(parts, Percentiles::p99));
  }

  private static long geometricMean(List<Slice> parts, ToLongFunction<Percentiles> percentile) {
    ToDoubleFunction<Slice> log =
        part ->
            Math.log1p((double) percentile.applyAsLong(Objects.requireNonNull(part.holdNanos())));
    return Math.round(Math.expm1(mean(parts, log)));
  }

  /** Weighted by acquisitions, and 0 for no parts. */
  private static double mean(List<Slice> parts, ToDoubleFunction<Slice> value) {
    double sum = 0;
    double weights = 0;
    for (Slice part : parts) {
      double weight = (double) Math.max(1, part.acquisitions());
      sum += weight * value.applyAsDouble(part);
      weights += weight;
    }
    return weights == 0 ? 0 : sum / weights;
  }
}
