package io.rmrscope.compare;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import io.rmrscope.report.Weights;
import java.time.Duration;
import java.util.ArrayList;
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

  /** All of the lock's activity. */
  static Window whole(List<Slice> slices) {
    return new Window(
        slices,
        slices.stream().mapToLong(Slice::offsetMillis).min().orElse(0),
        slices.stream().mapToLong(Window::end).max().orElse(0));
  }

  /**
   * What is left without the warm-up and without the last slice, which the workload did not fill.
   *
   * @return null where too few slices are left
   */
  static @Nullable Window steady(List<Slice> slices, @Nullable Duration warmUp) {
    Window whole = whole(slices);
    double warm =
        warmUp == null ? whole.fromMillis + whole.millis() / 5 : (double) warmUp.toMillis();
    long last = slices.stream().mapToLong(Slice::offsetMillis).max().orElse(0);
    List<Slice> kept =
        slices.stream().filter(s -> s.offsetMillis() >= warm && end(s) <= last).toList();
    if (kept.size() < MIN_BATCHES) {
      return null;
    }
    // From the end of the last dropped slice, so that an idle gap before the first kept one counts.
    long from =
        slices.stream()
            .filter(slice -> slice.offsetMillis() < warm)
            .mapToLong(Window::end)
            .max()
            .orElse((long) whole.fromMillis);
    double start = Math.min(whole(kept).fromMillis, Math.max((double) from, warm));
    return new Window(kept, start, (double) last);
  }

  /** Equal parts of this window, none shorter than an average slice. */
  List<Window> batches() {
    int count = Math.min(MAX_BATCHES, slices.size());
    List<Window> batches = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      batches.add(
          new Window(
              slices, fromMillis + millis() * i / count, fromMillis + millis() * (i + 1) / count));
    }
    return batches;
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

  private double millis() {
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
