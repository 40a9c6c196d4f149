package io.rmrscope.report;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Counts;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One of an entry's histograms, with how far into its tail it can be believed.
 *
 * @param samples how many equally weighted passages it rests on
 * @param measuredShare the share of acquisitions, from the longest down, that were all measured
 */
public record Distribution(Histogram values, double samples, double measuredShare) {
  /** The chance, at most, that every sample fell short of a percentile that counts as known. */
  private static final double RISK = 0.05;

  /** Below this share of the acquisitions, a histogram lacks the passages that met no one. */
  private static final double COMPLETE = 0.9;

  /** The percentiles that reports and exports give. */
  public enum Percentile {
    P50(50),
    P90(90),
    P99(99),
    P999(99.9);

    private final double rank;

    Percentile(double rank) {
      this.rank = rank;
    }

    /** From 0 to 100. */
    public double rank() {
      return rank;
    }

    /** The name of its field or column. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Distribution waits(LockReport lock) {
    if (lock.counts().contendedOnly()) {
      return new Distribution(lock.waitNanos(), (double) lock.waitNanos().getTotalCount(), 1);
    }
    Distribution traced = traced(lock, lock.waitNanos());
    Contention contention = lock.contention();
    Counts counts = lock.counts();
    double total = (double) lock.waitNanos().getTotalCount();
    if (contention == null
        || contention.estimated()
        || total < Math.max(1, COMPLETE * (double) counts.acquisitions())) {
      return traced;
    }
    // Failed and open waits are not in the histogram. Not every failure waited, so this errs low.
    double successful =
        (double) contention.waits() - (double) counts.failed() - contention.waitingThreads();
    return new Distribution(
        traced.values, traced.samples, Math.max(traced.measuredShare, successful / total));
  }

  /** Null where holds were not timed. */
  public static @Nullable Distribution holds(LockReport lock) {
    return lock.holdNanos() == null ? null : traced(lock, lock.holdNanos());
  }

  /** Null where this model was not counted. */
  public static @Nullable Distribution rmrs(LockReport lock, Model model) {
    Histogram values = lock.rmr(model);
    return values == null ? null : traced(lock, values);
  }

  private static Distribution traced(LockReport lock, Histogram values) {
    boolean all = lock.counts().traced() >= lock.counts().acquisitions();
    return new Distribution(values, lock.samples(), all ? 1 : 0);
  }

  public boolean isEmpty() {
    return values.getTotalCount() == 0;
  }

  /** The value at a percentile from 0 to 100, known or not. */
  public long at(double percentile) {
    return values.getValueAtPercentile(percentile);
  }

  /**
   * Whether enough was seen to know a percentile. From samples alone the median takes 5, p90 takes
   * 29, p99 takes 299 and p99.9 takes 2,995.
   */
  public boolean knows(double percentile) {
    boolean measured = measuredShare > 0 && 100 * measuredShare >= 100 - percentile;
    return !isEmpty() && (measured || Math.pow(percentile / 100, samples) <= RISK);
  }

  /** The percentiles that too little was seen to know. */
  public List<Percentile> uncertain() {
    return Arrays.stream(Percentile.values()).filter(p -> !knows(p.rank())).toList();
  }
}
