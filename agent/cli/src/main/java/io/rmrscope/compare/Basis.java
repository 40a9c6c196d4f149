package io.rmrscope.compare;

import io.rmrscope.report.LockReport.Slice;
import java.util.List;

/** What a run's value is taken from. Like must meet like, so all the runs of a test share one. */
enum Basis {
  /** The slices after the warm-up. */
  SLICES,
  /** The same, with each slice's mean hold for its median, which some report does not have. */
  SLICE_MEANS,
  /** The whole run, warm-up included. */
  WHOLE;

  /** The best that every one of the runs allows. */
  static Basis of(List<LockRun> runs, Metric metric, Rules rules) {
    if (metric == Metric.WAITED) {
      return runs.stream().allMatch(run -> Waiting.isSliced(run, rules)) ? SLICES : WHOLE;
    } else if (metric == Metric.WAIT_P99) {
      return WHOLE;
    }
    Basis basis = SLICES;
    for (LockRun run : runs) {
      Window window = Window.steady(run.slices(), rules.warmUp());
      if (window == null) {
        return WHOLE;
      }
      boolean hasPercentiles = window.slices().stream().allMatch(Basis::hasPercentiles);
      if (metric == Metric.HOLD) {
        basis = hasPercentiles ? basis : SLICE_MEANS;
      } else if (metric.isPercentile() && !(hasPercentiles && reaches(window, metric))) {
        return WHOLE;
      }
    }
    return basis;
  }

  private static boolean hasPercentiles(Slice slice) {
    return slice.traced() == 0 || slice.holdNanos() != null;
  }

  /** A slice of five passages has no 99th percentile, only a longest hold. */
  private static boolean reaches(Window window, Metric metric) {
    return window.traced() / window.slices().size() >= 100.0 / (100 - metric.percentile());
  }
}
