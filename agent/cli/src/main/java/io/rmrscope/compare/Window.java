package io.rmrscope.compare;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import io.rmrscope.report.Weights;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A stretch of one lock's time slices. It includes the idle time between them. */
record Window(List<Slice> slices, double fromMillis, double toMillis) {
  /** Few and long batches, because neighbouring slices are alike. */
  private static final int MAX_BATCHES = 8;

  private static final int MIN_BATCHES = 3;

  /** The share of the activity that may lie before a load, and as much after it. */
  private static final double STRAY = 0.01;

  /** The share of the acquisitions that may belong to start-up, if a pause follows them. */
  private static final double BOOT = 0.5;

  private static final double WARM_UP = 0.2;

  /** All of the lock's activity. */
  static Window whole(List<Slice> slices) {
    return new Window(
        slices,
        slices.stream().mapToLong(Slice::offsetMillis).min().orElse(0),
        slices.stream().mapToLong(Window::end).max().orElse(0));
  }

  /** The slices from where the load began to where it ended. */
  static List<Slice> busy(List<Slice> slices) {
    return busy(slices, List.of(Slice::acquisitions));
  }

  /** Without those at either end that have, between them, next to none of each amount. */
  static List<Slice> busy(List<Slice> slices, List<ToLongFunction<Slice>> amounts) {
    long from = Long.MAX_VALUE;
    long to = Long.MIN_VALUE;
    for (ToLongFunction<Slice> amount : amounts) {
      if (slices.stream().anyMatch(slice -> amount.applyAsLong(slice) > 0)) {
        from = Math.min(from, reaching(slices, amount, STRAY));
        to = Math.max(to, reaching(slices, amount, 1 - STRAY));
      }
    }
    long first = from;
    long last = to;
    return slices.stream()
        .filter(s -> s.offsetMillis() >= first && s.offsetMillis() <= last)
        .toList();
  }

  /** The offset of the slice in which the running total passes this share of the whole. */
  private static long reaching(List<Slice> slices, ToLongFunction<Slice> amount, double share) {
    NavigableMap<Long, Double> totals = new TreeMap<>();
    slices.forEach(
        s -> totals.merge(s.offsetMillis(), (double) amount.applyAsLong(s), Double::sum));
    double left = share * totals.values().stream().mapToDouble(Double::doubleValue).sum();
    for (Map.Entry<Long, Double> total : totals.entrySet()) {
      left -= total.getValue();
      if (left < 0) {
        return total.getKey();
      }
    }
    return 0;
  }

  /** One lock's load without its warm-up, or null where too few slices are left. */
  static @Nullable Window steady(List<Slice> slices, @Nullable Duration warmUp) {
    return settled(busy(slices), warmUp);
  }

  /**
   * What is left of a load without the warm-up and without the last slice, which it did not fill.
   *
   * @return null where too few slices are left
   */
  static @Nullable Window settled(List<Slice> busy, @Nullable Duration warmUp) {
    Window whole = whole(busy);
    double warm =
        warmUp != null
            ? (double) warmUp.toMillis()
            : Math.max(
                whole.fromMillis + whole.millis() * WARM_UP,
                afterIdling(busy, reaching(busy, Slice::acquisitions, BOOT)));
    long last = busy.stream().mapToLong(Slice::offsetMillis).max().orElse(0);
    List<Slice> kept =
        busy.stream().filter(s -> s.offsetMillis() >= warm && end(s) <= last).toList();
    if (kept.stream().mapToLong(Slice::offsetMillis).distinct().count() < MIN_BATCHES) {
      return null;
    }
    return new Window(kept, whole(kept).fromMillis, (double) last);
  }

  /**
   * The end of the first slice after a pause that ends by {@code latest} and is longer than all
   * other idle time together, which is how the wait for a first request looks. Otherwise 0.
   */
  private static double afterIdling(List<Slice> slices, long latest) {
    List<Slice> inOrder =
        slices.stream().sorted(Comparator.comparingLong(Slice::offsetMillis)).toList();
    double idle = 0;
    double longest = 0;
    double resumed = 0;
    long reached = inOrder.isEmpty() ? 0 : inOrder.get(0).offsetMillis();
    for (Slice slice : inOrder) {
      long pause = Math.max(0, slice.offsetMillis() - reached);
      idle += (double) pause;
      if ((double) pause > longest && slice.offsetMillis() <= latest) {
        longest = (double) pause;
        resumed = (double) end(slice);
      }
      reached = Math.max(reached, end(slice));
    }
    return longest > idle / 2 ? resumed : 0;
  }

  /** Equal parts of this window, none shorter than an average slice. */
  List<Window> batches() {
    long steps =
        slices.stream().mapToLong(Slice::offsetMillis).distinct().limit(MAX_BATCHES).count();
    int count = (int) steps;
    List<Window> batches = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      batches.add(
          new Window(
              slices, fromMillis + millis() * i / count, fromMillis + millis() * (i + 1) / count));
    }
    return batches;
  }

  /** The same stretch of other slices. */
  Window of(List<Slice> others) {
    return new Window(others, fromMillis, toMillis);
  }

  double waitedNanos() {
    return sum(slice -> (double) waited(slice));
  }

  static long waited(Slice slice) {
    return Objects.requireNonNullElse(slice.waitedNanos(), 0L);
  }

  /** This window with each slice's mean hold in place of its percentiles. */
  Window withMeanHolds() {
    return new Window(slices.stream().map(Window::withMeanHold).toList(), fromMillis, toMillis);
  }

  private static Slice withMeanHold(Slice slice) {
    if (slice.traced() == 0) {
      return slice;
    }
    long mean = Math.round((double) slice.holdNanosSum() / (double) slice.traced());
    return slice.with(slice.offsetMillis(), new Percentiles(mean, mean, mean));
  }

  double traced() {
    return sum(Slice::traced);
  }

  /** How many equally weighted passages the traced ones are worth, at most. */
  double samples() {
    double squares = sum(slice -> weight(slice) * (double) slice.acquisitions());
    return Weights.kish(acquisitionsSampled(), squares, traced());
  }

  /** The metric over this window, or NaN where nothing was recorded of it. */
  double value(Metric metric) {
    return switch (metric) {
      case WAIT -> perPassage(Slice::waitNanosSum);
      case WAITED -> waitedNanos() * 1000 / millis();
      case HOLD -> medianOfHolds(Percentiles::p50);
      case HOLD_P90 -> medianOfHolds(Percentiles::p90);
      case HOLD_P99 -> medianOfHolds(Percentiles::p99);
      case HOLD_MEAN -> perPassage(Slice::holdNanosSum);
      case THROUGHPUT -> sum(Slice::acquisitions) * 1000 / millis();
      case FAIRNESS -> fairness();
      default -> rmrs(Objects.requireNonNull(metric.model()));
    };
  }

  private double rmrs(Model model) {
    List<Slice> counted = slices.stream().filter(slice -> slice.rmrSums().has(model)).toList();
    return new Window(counted, fromMillis, toMillis)
        .perPassage(slice -> (double) slice.rmrSums().get(model));
  }

  /** The slices' means, each weighted by its acquisitions and not by how much of it was traced. */
  private double perPassage(ToDoubleFunction<Slice> total) {
    return sum(slice -> weight(slice) * total.applyAsDouble(slice)) / acquisitionsSampled();
  }

  private double acquisitionsSampled() {
    return sum(slice -> weight(slice) * (double) slice.traced());
  }

  /** How many acquisitions each of a slice's traced passages stands for. */
  private static double weight(Slice slice) {
    return slice.traced() == 0 ? 0 : (double) slice.acquisitions() / (double) slice.traced();
  }

  /** The median of one percentile over the slices, each weighted by its acquisitions. */
  private double medianOfHolds(ToLongFunction<Percentiles> percentile) {
    NavigableMap<Long, Double> weights = new TreeMap<>();
    for (Slice slice : slices) {
      Percentiles holds = slice.holdNanos();
      if (holds != null && share(slice) > 0) {
        double weight = share(slice) * (double) slice.acquisitions();
        weights.merge(percentile.applyAsLong(holds), weight, Double::sum);
      }
    }
    double left = weights.values().stream().mapToDouble(Double::doubleValue).sum() / 2;
    for (Map.Entry<Long, Double> entry : weights.entrySet()) {
      left -= entry.getValue();
      if (left <= 0) {
        return (double) entry.getKey();
      }
    }
    return Double.NaN;
  }

  private double fairness() {
    // A thread that was starved for a whole slice is absent from that slice's index.
    int threads = slices.stream().mapToInt(Slice::threads).max().orElse(0);
    return sum(
            slice -> (double) slice.acquisitions() * slice.fairness() * slice.threads() / threads)
        / sum(slice -> slice.threads() > 0 ? (double) slice.acquisitions() : 0);
  }

  private double sum(ToDoubleFunction<Slice> amount) {
    return slices.stream().mapToDouble(slice -> share(slice) * amount.applyAsDouble(slice)).sum();
  }

  double millis() {
    return toMillis - fromMillis;
  }

  /** How much of the slice lies inside. */
  private double share(Slice slice) {
    double inside =
        Math.min(toMillis, (double) end(slice))
            - Math.max(fromMillis, (double) slice.offsetMillis());
    return Math.max(0, inside) / (double) slice.durationMillis();
  }

  private static long end(Slice slice) {
    return slice.offsetMillis() + slice.durationMillis();
  }
}
