package io.rmrscope.command;

import io.rmrscope.report.Distribution;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Units;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Figures for a table, marked where they are less than certain. */
public final class Marks {
  /** Stands before an estimate of the time waited. */
  public static final String ESTIMATE = "~";

  /** Stands after a percentile that too few traced passages stand behind. */
  public static final String UNCERTAIN = "?";

  private Marks() {}

  public static String waited(Contention waited) {
    return ifEstimated(waited, Units.nanos(waited.waitedNanos()));
  }

  /** Marks a figure that follows from the time waited. */
  public static String ifEstimated(Contention waited, String figure) {
    return waited.estimated() ? ESTIMATE + figure : figure;
  }

  public static String mean(@Nullable Histogram values) {
    return values == null || values.getTotalCount() == 0
        ? Units.UNAVAILABLE
        : Units.decimal(values.getMean());
  }

  public static String percentile(
      @Nullable Distribution values, double percentile, LongFunction<String> format) {
    if (values == null || values.isEmpty()) {
      return Units.UNAVAILABLE;
    }
    return format.apply(values.at(percentile)) + (values.knows(percentile) ? "" : UNCERTAIN);
  }
}
