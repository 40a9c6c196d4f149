package io.rmrscope.metrics;

import io.micrometer.core.instrument.distribution.CountAtBucket;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.rmrscope.report.Histogram;
import java.util.stream.LongStream;

/**
 * Fixed bucket bounds, the same in every JVM so that histograms add up across hosts.
 *
 * <p>A histogram travels as <em>cells</em>: the count of each bucket on its own, then the count
 * above the last bound, then the sum of the values. Every cell only grows, and cells can be added.
 */
final class Buckets {
  static final Buckets RMR =
      new Buckets(1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 64, 128, 256, 1024, 16_384);

  /** 1, 2.5 and 5 in each decade from 100 ns to 10 s. */
  static final Buckets TIME =
      new Buckets(
          1e9,
          LongStream.iterate(100, decade -> decade * 10)
              .limit(9)
              .flatMap(decade -> LongStream.of(decade, decade * 5 / 2, decade * 5))
              .filter(nanos -> nanos <= 10_000_000_000L)
              .toArray());

  /** Each decade from 1 µs to 1 s. All are among {@link #TIME}, and an alert needs 100 ms. */
  static final Buckets DECADES =
      new Buckets(1e9, LongStream.iterate(1000, decade -> decade * 10).limit(7).toArray());

  /** Only a count and a sum, which give the mean. */
  static final Buckets NONE = new Buckets(1);

  private final double recordedPerUnit;
  private final long[] bounds;

  private Buckets(double recordedPerUnit, long... bounds) {
    this.recordedPerUnit = recordedPerUnit;
    this.bounds = bounds;
  }

  /** The cells as Micrometer has them: cumulative, with bounds in the published unit. */
  HistogramSnapshot snapshot(double[] cells) {
    CountAtBucket[] cumulative = new CountAtBucket[bounds.length];
    double count = 0;
    for (int i = 0; i < bounds.length; i++) {
      count += cells[i];
      cumulative[i] = new CountAtBucket(bounds[i] / recordedPerUnit, count);
    }
    count += cells[bounds.length];
    return new HistogramSnapshot((long) count, cells[bounds.length + 1], 0, null, cumulative, null);
  }

  /** The Prometheus series of one histogram: the bounds, +Inf, the count and the sum. */
  int series() {
    return bounds.length + 3;
  }

  double[] cells(Histogram histogram) {
    double[] cells = new double[bounds.length + 2];
    int bucket = 0;
    for (Histogram.Slots slot = histogram.slots(); slot.next(); ) {
      // By the low end of its range, so that a value equal to a bound is in that bound's bucket.
      while (bucket < bounds.length && slot.low() > bounds[bucket]) {
        bucket++;
      }
      cells[bucket] += (double) slot.count();
      cells[bounds.length + 1] += (double) slot.count() * (double) slot.middle() / recordedPerUnit;
    }
    return cells;
  }
}
