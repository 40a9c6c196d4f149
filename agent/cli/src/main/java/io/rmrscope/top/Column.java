package io.rmrscope.top;

import io.rmrscope.findings.Waiting;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The figures that {@code top} shows and sorts by. A narrow terminal loses the last ones first. */
enum Column {
  WAITERS("WAITERS"),
  RATE("ACQ/S"),
  WAIT("WAIT p99"),
  HOLD("HOLD p99"),
  DSM("RMR dsm"),
  CC("RMR cc"),
  STALLS("STALLS");

  private final String heading;

  Column(String heading) {
    this.heading = heading;
  }

  String heading() {
    return heading;
  }

  /** The figure for one lock, or NaN where it was not measured. */
  double value(Report report, LockReport lock) {
    LockReport.Rmr rmr = lock.rmr();
    return switch (this) {
      case WAITERS -> Waiting.of(report, lock).threads();
      case RATE -> 1e3 * lock.counts().acquisitions() / Math.max(1, report.run().durationMillis());
      case WAIT -> p99(lock.waitNanos());
      case HOLD -> p99(lock.holdNanos());
      case DSM -> rmr == null ? Double.NaN : mean(rmr.dsm());
      case CC -> rmr == null ? Double.NaN : mean(rmr.cc());
      case STALLS -> (double) lock.stalls().count();
    };
  }

  String format(double value) {
    return this == WAIT || this == HOLD ? Units.nanos(value) : Units.decimal(value);
  }

  /** The column {@code steps} to the right, going round at the ends. */
  Column shifted(int steps) {
    Column[] all = values();
    return all[Math.floorMod(List.of(all).indexOf(this) + steps, all.length)];
  }

  private static double p99(@Nullable Histogram values) {
    return values == null || values.getTotalCount() == 0
        ? Double.NaN
        : (double) values.getValueAtPercentile(99);
  }

  private static double mean(Histogram values) {
    return values.getTotalCount() == 0 ? Double.NaN : values.getMean();
  }
}
