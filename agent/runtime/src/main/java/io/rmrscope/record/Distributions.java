package io.rmrscope.record;

import io.rmrscope.report.LockReport;
import java.util.function.IntFunction;
import org.HdrHistogram.Histogram;

/** The four histograms of a set of passages. Not thread-safe. */
record Distributions(Histogram dsm, Histogram cc, Histogram waitNanos, Histogram holdNanos) {
  /** About 13 days in nanoseconds. Only a clock that stepped gives more. */
  private static final long MAX_VALUE = 1L << 50;

  /** {@code kind} makes a histogram that resizes itself, from its significant digits. */
  static Distributions of(IntFunction<Histogram> kind) {
    return new Distributions(
        kind.apply(LockReport.RMR_DIGITS),
        kind.apply(LockReport.RMR_DIGITS),
        kind.apply(LockReport.TIME_DIGITS),
        kind.apply(LockReport.TIME_DIGITS));
  }

  void recordRmrs(long dsmCount, long ccCount, long passages) {
    dsm.recordValueWithCount(Math.min(dsmCount, MAX_VALUE), passages);
    cc.recordValueWithCount(Math.min(ccCount, MAX_VALUE), passages);
  }

  void recordTimes(long wait, long hold) {
    waitNanos.recordValue(Math.min(wait, MAX_VALUE));
    holdNanos.recordValue(Math.min(hold, MAX_VALUE));
  }

  void addAll(Distributions other) {
    add(dsm, other.dsm);
    add(cc, other.cc);
    add(waitNanos, other.waitNanos);
    add(holdNanos, other.holdNanos);
  }

  void reset() {
    dsm.reset();
    cc.reset();
    waitNanos.reset();
    holdNanos.reset();
  }

  private static void add(Histogram sum, Histogram part) {
    if (part.getTotalCount() > 0) {
      sum.add(part);
    }
  }
}
