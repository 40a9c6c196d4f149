package io.rmrscope.report;

import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a report. Its histograms belong to it and must not be changed.
 *
 * @param rmr null for a monitor, whose references cannot be seen
 * @param holdNanos null for a monitor
 * @param variables totals over the traced passages
 * @param handovers of traced exclusive passages
 */
public record LockReport(
    Key key,
    Counts counts,
    @Nullable Rmr rmr,
    Histogram waitNanos,
    @Nullable Histogram holdNanos,
    Stalls stalls,
    List<Variable> variables,
    Handovers handovers,
    List<Slice> slices) {

  /** Significant digits of RMR histograms: counts below 2,048 are exact. */
  public static final int RMR_DIGITS = 3;

  /** Significant digits of time histograms. */
  public static final int TIME_DIGITS = 2;

  /** What makes an entry. {@code access} is {@code exclusive} or {@code shared}. */
  public record Key(String name, String type, @Nullable String algorithm, String access) {}

  /**
   * Events by outcome. In sampled mode {@code traced} and {@code unresolved} are as seen, and the
   * rest are estimates.
   *
   * @param bypassed acquires that went around the algorithm, which are not in {@code acquisitions}
   */
  public record Counts(
      long acquisitions,
      long traced,
      long reentries,
      long failed,
      long bypassed,
      long unresolved) {}

  /** Remote references per passage, in each model. */
  public record Rmr(Histogram dsm, Histogram cc) {}

  /** Waits of a millisecond or more, with the longest few. */
  public record Stalls(long count, long maxNanos, List<Stall> worst) {
    public static final long MIN_NANOS = 1_000_000;
  }

  /** One long wait. The stack lists the innermost frame first. */
  public record Stall(long nanos, long atMillis, String thread, List<String> stack) {}

  /**
   * The accesses to one field or array, over all instances.
   *
   * @param ownerInferred whether some instance's owner is only the first thread seen to touch it
   */
  public record Variable(
      String name, long reads, long writes, long remoteDsm, long remoteCc, boolean ownerInferred) {}

  /** How often the lock passed to another thread, on the same node or on another. */
  public record Handovers(long local, long remote, List<Traffic> traffic) {}

  /** Hand-overs between two nodes, each given by its label. */
  public record Traffic(String from, String to, long count) {}

  /**
   * The entry's activity in one stretch of the run. The sums cover the traced passages.
   *
   * @param offsetMillis from the start of the run
   * @param threads how many threads acquired the lock
   * @param fairness Jain's index of their acquisitions: 1 when even, 1/threads at worst
   * @param holdNanos null where nothing was traced, or the report does not have them
   */
  public record Slice(
      long offsetMillis,
      long durationMillis,
      long acquisitions,
      long traced,
      long dsmSum,
      long ccSum,
      long waitNanosSum,
      long holdNanosSum,
      int threads,
      double fairness,
      @Nullable Percentiles holdNanos) {

    /** The same counts, at another time or with other percentiles. */
    public Slice with(long newOffsetMillis, @Nullable Percentiles newHoldNanos) {
      return new Slice(
          newOffsetMillis,
          durationMillis,
          acquisitions,
          traced,
          dsmSum,
          ccSum,
          waitNanosSum,
          holdNanosSum,
          threads,
          fairness,
          newHoldNanos);
    }
  }

  /** The median and two upper percentiles of a slice's traced passages. */
  public record Percentiles(long p50, long p90, long p99) {}
}
