package io.rmrscope.record;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One entry's closed slices. A long run keeps as many as a short one, but longer. */
final class Slices {
  private static final int MAX_SLICES = 120;

  private PackedSlices closed = PackedSlices.EMPTY;

  /** Slices that start in the same multiple of this many milliseconds are kept as one. */
  private long span = 1;

  void add(Slice slice) {
    PackedSlices all = append(closed, slice);
    while (all.size() >= MAX_SLICES) {
      span *= 2;
      List<Slice> fine = all;
      all = PackedSlices.EMPTY;
      for (Slice each : fine) {
        all = append(all, each);
      }
    }
    closed = all;
  }

  List<Slice> toReport(@Nullable Slice open) {
    return open == null ? closed : closed.plus(open);
  }

  private PackedSlices append(PackedSlices all, Slice slice) {
    Slice last = all.isEmpty() ? null : all.get(all.size() - 1);
    return last != null && last.offsetMillis() / span == slice.offsetMillis() / span
        ? all.withoutLast().plus(join(last, slice))
        : all.plus(slice);
  }

  private static Slice join(Slice a, Slice b) {
    long acquisitions = a.acquisitions() + b.acquisitions();
    double shareOfB = acquisitions == 0 ? 0 : (double) b.acquisitions() / (double) acquisitions;
    return new Slice(
        a.offsetMillis(),
        b.offsetMillis() + b.durationMillis() - a.offsetMillis(),
        acquisitions,
        a.traced() + b.traced(),
        a.rmrSums().combine(b.rmrSums(), (x, y) -> joinSums(a, x, b, y, shareOfB)),
        joinSums(a, a.waitNanosSum(), b, b.waitNanosSum(), shareOfB),
        joinSums(a, a.holdNanosSum(), b, b.holdNanosSum(), shareOfB),
        Math.max(a.threads(), b.threads()),
        a.fairness() + (b.fairness() - a.fairness()) * shareOfB,
        joinHolds(a.holdNanos(), b.holdNanos(), shareOfB),
        Objects.requireNonNullElse(a.waitedNanos(), 0L)
            + Objects.requireNonNullElse(b.waitedNanos(), 0L));
  }

  /** Keeps sum / traced the mean of all acquisitions, however unevenly the two were traced. */
  private static long joinSums(Slice a, long x, Slice b, long y, double shareOfB) {
    boolean whole = a.traced() == a.acquisitions() && b.traced() == b.acquisitions();
    if (whole || a.traced() == 0 || b.traced() == 0) {
      return x + y;
    }
    double mean =
        (1 - shareOfB) * (double) x / (double) a.traced()
            + shareOfB * (double) y / (double) b.traced();
    return Math.round(mean * (double) (a.traced() + b.traced()));
  }

  /**
   * Percentiles do not add up. Their geometric mean stands in, which one slow slice moves little.
   */
  private static @Nullable Percentiles joinHolds(
      @Nullable Percentiles first, @Nullable Percentiles second, double share) {
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    return new Percentiles(
        blend(first.p50(), second.p50(), share),
        blend(first.p90(), second.p90(), share),
        blend(first.p99(), second.p99(), share));
  }

  /** One is added, because a time can be 0 on a coarse clock. */
  private static long blend(long x, long y, double shareOfY) {
    return Math.round(
        Math.expm1((1 - shareOfY) * Math.log1p((double) x) + shareOfY * Math.log1p((double) y)));
  }
}
