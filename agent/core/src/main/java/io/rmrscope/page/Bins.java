package io.rmrscope.page;

import io.rmrscope.report.Histogram;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Bins for RMR counts: one for each small count, where algorithms differ by one, then wider. */
record Bins(List<Bin> bins) {
  private static final long LAST_SINGLE = 9;
  private static final long LAST_DOUBLING = 100;

  /** The counts from {@code low} to {@code high}, both included. */
  record Bin(long low, long high) {
    String label() {
      if (low == high) {
        return Long.toString(low);
      }
      return low < 1_000 ? low + "–" + high : brief(low) + "–" + brief(high + 1);
    }

    private static String brief(long round) {
      return round < 1_000_000 ? round / 1_000 + "k" : Units.count((double) round);
    }
  }

  static Bins covering(Collection<Histogram> histograms) {
    long max = histograms.stream().mapToLong(Histogram::getMaxValue).reduce(LAST_SINGLE, Math::max);
    List<Bin> bins = new ArrayList<>();
    long low = 0;
    while (low <= max && low < Long.MAX_VALUE) {
      long next = next(low);
      bins.add(new Bin(low, next - 1));
      low = next;
    }
    return new Bins(bins);
  }

  /** 0, 1, ... 10, 20, 50, 100, 1000, 10000 ... */
  private static long next(long low) {
    if (low <= LAST_SINGLE) {
      return low + 1;
    }
    if (low < LAST_DOUBLING) {
      return low == 20 ? 50 : 2 * low;
    }
    return low > Long.MAX_VALUE / 10 ? Long.MAX_VALUE : 10 * low;
  }

  List<String> labels() {
    return bins.stream().map(Bin::label).toList();
  }

  /** How many of {@code values} fall in each bin. */
  List<Long> count(Histogram values) {
    long[] counts = new long[bins.size()];
    int bin = 0;
    for (Histogram.Slots slot = values.slots(); slot.next(); ) {
      while (bin < counts.length - 1 && slot.high() > bins.get(bin).high()) {
        bin++;
      }
      counts[bin] += slot.count();
    }
    return Arrays.stream(counts).boxed().toList();
  }
}
