package io.rmrscope.page;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Report;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A run in equal steps, of which the last may be cut short. Each entry joins its slices at its own
 * pace and has none while it is idle, so entries can be stacked only on such a common scale.
 */
record Timeline(long stepMillis, long endMillis) {
  private static final int MAX_STEPS = 120;
  private static final long[] ROUND_SECONDS = {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800};
  private static final long HOUR_MILLIS = 3_600_000;

  static Timeline of(Report report) {
    // A merged report's duration leaves out the gaps between its runs.
    long end =
        report.locks().stream()
            .flatMap(lock -> lock.slices().stream())
            .mapToLong(Timeline::end)
            .reduce(Math.max(1, report.run().durationMillis()), Math::max);
    long least = ceilDiv(end, MAX_STEPS);
    long step =
        LongStream.of(ROUND_SECONDS)
            .map(seconds -> 1000 * seconds)
            .filter(millis -> millis >= least)
            .findFirst()
            .orElse(HOUR_MILLIS * ceilDiv(least, HOUR_MILLIS));
    return new Timeline(step, end);
  }

  /** Nanoseconds waited in each step. Null if no slice has any, as none does in an older report. */
  @Nullable List<Long> waited(LockReport lock) {
    double[] steps = new double[(int) ceilDiv(endMillis, stepMillis)];
    for (Slice slice : lock.slices()) {
      Long nanos = slice.waitedNanos();
      if (nanos == null) {
        continue;
      }
      long to = end(slice);
      long from = Math.max(0, Math.min(slice.offsetMillis(), to - 1));
      for (int i = (int) (from / stepMillis); i <= (to - 1) / stepMillis; i++) {
        long start = i * stepMillis;
        long overlap = Math.min(to - start, stepMillis) - Math.max(from - start, 0);
        steps[i] += (double) nanos * (double) overlap / (double) (to - from);
      }
    }
    return Arrays.stream(steps).anyMatch(nanos -> nanos > 0)
        ? Arrays.stream(steps).mapToObj(Math::round).toList()
        : null;
  }

  private static long end(Slice slice) {
    return Math.max(1, slice.offsetMillis() + slice.durationMillis());
  }

  private static long ceilDiv(long positive, long divisor) {
    return (positive - 1) / divisor + 1;
  }
}
