package io.rmrscope.record;

import io.rmrscope.probe.Account;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.PackedHistogram;
import org.jspecify.annotations.Nullable;

/** One entry's activity over time. A long run keeps as many slices as a short one, but longer. */
final class Slices {
  private static final int MAX_SLICES = 120;

  /** The holds of the open slice. The caller records them here, and only here. */
  final Histogram openHolds = new PackedHistogram(LockReport.TIME_DIGITS);

  private final Histogram closedHolds;
  private final List<Slice> closed = new ArrayList<>();

  /** Slices that start in the same multiple of this many milliseconds are kept as one. */
  private long span = 1;

  private LongCounts byThread = new LongCounts(Batch.MAX_THREADS);
  private long acquisitions;
  private long traced;
  private long dsm;
  private long cc;
  private long waitNanos;
  private long holdNanos;

  /** Each slice's holds move to {@code closedHolds} as it ends, so a hold is recorded once. */
  Slices(Histogram closedHolds) {
    this.closedHolds = closedHolds;
  }

  void add(Batch batch) {
    acquisitions += batch.outcomes[Account.ACQUIRED];
    traced += batch.traced;
    dsm += batch.accesses.dsm;
    cc += batch.accesses.cc;
    waitNanos += batch.waitNanos;
    holdNanos += batch.holdNanos;
    byThread.addAll(batch.byThread);
  }

  /** Ends the slice that ran from {@code from} to {@code to}, in milliseconds since the start. */
  void close(long from, long to) {
    if (acquisitions == 0) {
      return;
    }
    append(open(from, to, closedHolds));
    while (closed.size() >= MAX_SLICES) {
      span *= 2;
      List<Slice> fine = List.copyOf(closed);
      closed.clear();
      fine.forEach(this::append);
    }
    if (traced > 0) {
      openHolds.reset();
    }
    acquisitions = traced = dsm = cc = waitNanos = holdNanos = 0;
    byThread = new LongCounts(Batch.MAX_THREADS);
  }

  /**
   * The closed slices, and the one that has run from {@code from} until {@code now}.
   *
   * @param holds gets the holds of that last slice
   */
  List<Slice> toReport(long from, long now, Histogram holds) {
    List<Slice> all = new ArrayList<>(closed);
    if (acquisitions > 0) {
      all.add(open(from, now, holds));
    }
    return List.copyOf(all);
  }

  private Slice open(long from, long to, Histogram holds) {
    return new Slice(
        from,
        Math.max(1, to - from),
        acquisitions,
        traced,
        ModelCounts.of(dsm, cc),
        waitNanos,
        holdNanos,
        byThread.size(),
        byThread.evenness(),
        traced == 0 ? null : addOpenHoldsTo(holds),
        null);
  }

  /**
   * Returns their percentiles. The library would take a pass from 0 for the sum and for each of
   * them, in every slice of every entry; this takes one from the shortest hold.
   */
  private Percentiles addOpenHoldsTo(Histogram sum) {
    long total = openHolds.getTotalCount();
    long below = 0;
    long p50 = 0;
    long p90 = 0;
    long p99 = 0;
    for (long nanos = openHolds.getMinValue();
        below < total;
        nanos = openHolds.nextNonEquivalentValue(nanos)) {
      long count = openHolds.getCountAtValue(nanos);
      if (count > 0) {
        sum.recordValueWithCount(nanos, count);
        long top = openHolds.highestEquivalentValue(nanos);
        p50 = 100 * below < 50 * total ? top : p50;
        p90 = 100 * below < 90 * total ? top : p90;
        p99 = 100 * below < 99 * total ? top : p99;
        below += count;
      }
    }
    return new Percentiles(p50, p90, p99);
  }

  private void append(Slice slice) {
    int last = closed.size() - 1;
    if (last >= 0 && closed.get(last).offsetMillis() / span == slice.offsetMillis() / span) {
      closed.set(last, join(closed.get(last), slice));
    } else {
      closed.add(slice);
    }
  }

  private static Slice join(Slice a, Slice b) {
    long acquisitions = a.acquisitions() + b.acquisitions();
    return new Slice(
        a.offsetMillis(),
        b.offsetMillis() + b.durationMillis() - a.offsetMillis(),
        acquisitions,
        a.traced() + b.traced(),
        a.rmrSums().plus(b.rmrSums()),
        a.waitNanosSum() + b.waitNanosSum(),
        a.holdNanosSum() + b.holdNanosSum(),
        Math.max(a.threads(), b.threads()),
        (a.fairness() * (double) a.acquisitions() + b.fairness() * (double) b.acquisitions())
            / (double) acquisitions,
        joinHolds(a, b),
        null);
  }

  /**
   * Percentiles do not add up. Their geometric mean stands in, which one slow slice moves little.
   */
  private static @Nullable Percentiles joinHolds(Slice a, Slice b) {
    Percentiles first = a.holdNanos();
    Percentiles second = b.holdNanos();
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    double share = (double) b.acquisitions() / (double) (a.acquisitions() + b.acquisitions());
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
