package io.rmrscope.compare;

import io.rmrscope.report.Distribution;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.apache.commons.math3.stat.StatUtils;

/** One run's time waited for a lock, and the tail of its waits. */
final class Waiting {
  private Waiting() {}

  /** Whether the slices account for the time waited, so that the warm-up can be left out. */
  static boolean isSliced(LockRun run, Rules rules) {
    List<Slice> slices = run.allSlices();
    double sliced = Window.whole(slices).waitedNanos();
    return run.load().steady(rules.warmUp()) != null
        && slices.stream().allMatch(slice -> slice.waitedNanos() != null)
        && sliced >= 0.9 * total(run, Contention::waitedNanos);
  }

  /** Nanoseconds waited in a second of the run's load, which is one span for all of its locks. */
  static Observation timeWaited(LockRun run, Rules rules, Basis basis) {
    Metric metric = Metric.WAITED;
    Report.Run about = run.report().run();
    double deviation = metric.assumedRunDeviation(0, 0);
    if (!run.used()) {
      return new Observation(about.startMillis(), 0, Rules.MIN_PASSAGES, Variance.known(0), 0);
    }
    Window steady = basis == Basis.WHOLE ? null : run.load().steady(rules.warmUp());
    double value;
    Variance drift;
    if (steady == null) {
      double millis =
          run.load().millis() > 0 ? run.load().millis() : (double) about.durationMillis();
      value = millis > 0 ? total(run, Contention::waitedNanos) * 1000 / millis : Double.NaN;
      // A total of few waits is as uncertain as their count, and as their lengths besides.
      drift = Variance.known(value > 0 ? 2 / Math.max(1, total(run, Contention::waits)) : 0);
    } else {
      Window window = steady.of(run.allSlices());
      value = window.value(metric);
      double[] batches =
          steady.batches().stream().mapToDouble(b -> b.of(window.slices()).value(metric)).toArray();
      double level = value + metric.offset();
      drift =
          new Variance(
              Math.log1p(StatUtils.variance(batches) / (level * level)), batches.length - 1);
    }
    double passages = Double.isFinite(value) ? Rules.MIN_PASSAGES : 0;
    return new Observation(about.startMillis(), value, passages, drift, deviation * deviation);
  }

  private static double total(LockRun run, ToLongFunction<Contention> of) {
    return run.entries().stream()
        .mapToDouble(entry -> (double) of.applyAsLong(TimeWaited.of(run.report(), entry)))
        .sum();
  }

  /** The 99th percentile of the whole run, since slices do not keep it. */
  static Optional<Observation> tail(LockRun run) {
    Metric metric = Metric.WAIT_P99;
    Histogram waits = LockRun.histogram(List.of(run), metric);
    if (waits.getTotalCount() == 0) {
      return Optional.empty();
    }
    double deviation = metric.assumedRunDeviation(0, 0);
    return Optional.of(
        new Observation(
            run.report().run().startMillis(),
            (double) waits.getValueAtPercentile(metric.percentile()),
            knowsTail(run.entries(), waits) ? Rules.MIN_PASSAGES : 0,
            Tail.steepness(waits, metric),
            deviation * deviation));
  }

  private static boolean knowsTail(List<LockReport> entries, Histogram waits) {
    return waits.getTotalCount() >= 100
        && entries.stream().anyMatch(entry -> Distribution.waits(entry).knows(99));
  }
}
