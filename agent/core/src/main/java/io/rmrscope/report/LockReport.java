package io.rmrscope.report;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a report.
 *
 * <p>Each traced passage counts in a histogram with the weight of the acquisitions that it stands
 * for, so a histogram's count is not the number of samples: {@link #samples} is.
 *
 * @param effectiveTraced Kish's effective sample size of those weights; null in an older report,
 *     whose histograms count each traced passage once
 * @param contention null in an older report, for which {@link TimeWaited} works it out
 * @param rmr null where references were not counted, as for a monitor
 * @param transfers null where the {@code line} model or the cost of a transfer is unknown
 * @param holdNanos null where holds were not timed
 * @param variables totals over the traced passages
 * @param handovers of traced exclusive passages
 * @param blame null in an older report
 * @param aliases other names of this lock: an earlier release's, or the one that attach gives
 */
public record LockReport(
    Key key,
    Kind kind,
    Counts counts,
    @Nullable Double effectiveTraced,
    @Nullable Contention contention,
    @Nullable Rmr rmr,
    @Nullable Transfers transfers,
    Histogram waitNanos,
    @Nullable Histogram holdNanos,
    Stalls stalls,
    List<Variable> variables,
    Handovers handovers,
    List<Slice> slices,
    @Nullable Blame blame,
    List<String> aliases) {

  /** Significant digits of RMR histograms: counts below 2,048 are exact. */
  public static final int RMR_DIGITS = 3;

  /** Significant digits of time histograms. */
  public static final int TIME_DIGITS = 2;

  /** How many equally weighted passages the traced ones are worth. */
  public double samples() {
    return effectiveTraced != null ? effectiveTraced : (double) counts.traced();
  }

  /** Whether acquires that met no one went unseen, so that their number is unknown. */
  public boolean seesOnlyContended() {
    return kind == Kind.MONITOR || counts.contendedOnly();
  }

  /** RMRs per passage, or null where this model was not counted. */
  public @Nullable Histogram rmr(Model model) {
    return rmr == null ? null : rmr.byModel().get(model);
  }

  /** The same entry, with this time waited. */
  public LockReport with(Contention waited) {
    return with(waited, slices);
  }

  /** The same entry, with this timeline. */
  public LockReport withSlices(List<Slice> timeline) {
    return with(contention, timeline);
  }

  private LockReport with(@Nullable Contention waited, List<Slice> timeline) {
    return new LockReport(
        key,
        kind,
        counts,
        effectiveTraced,
        waited,
        rmr,
        transfers,
        waitNanos,
        holdNanos,
        stalls,
        variables,
        handovers,
        timeline,
        blame,
        aliases);
  }

  /** What makes an entry. {@code access} is {@code exclusive} or {@code shared}. */
  public record Key(String name, String type, @Nullable String algorithm, String access) {
    public boolean shared() {
      return access.equals("shared");
    }
  }

  /** What threads wait for. */
  public enum Kind {
    LOCK,
    MONITOR,
    SEMAPHORE,
    POOL;

    /** The name in the report. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Events by outcome. In sampled mode {@code traced} and {@code unresolved} are as seen, and the
   * rest are estimates.
   *
   * @param bypassed acquires that went around the algorithm, which are not in {@code acquisitions}
   * @param contendedOnly whether the mode counted only the acquires that had to wait
   */
  public record Counts(
      long acquisitions,
      long traced,
      long reentries,
      long failed,
      long bypassed,
      long unresolved,
      boolean contendedOnly) {

    /** Of all acquires, whether they waited or not. */
    public Counts(
        long acquisitions,
        long traced,
        long reentries,
        long failed,
        long bypassed,
        long unresolved) {
      this(acquisitions, traced, reentries, failed, bypassed, unresolved, false);
    }
  }

  /**
   * The time for which threads were kept out by another thread, open waits included.
   *
   * @param estimated whether {@code waitedNanos} is anything but the sum of all waits, measured
   * @param waits how many waits that sums: successful, failed or open
   * @param wakingNanos the part of {@code waitedNanos} from a release to a parked waiter until that
   *     waiter ran
   * @param waiting null where open waits cannot be seen
   */
  public record Contention(
      long waitedNanos,
      boolean estimated,
      long waits,
      long wakingNanos,
      @Nullable Waiting waiting) {

    /** How many threads are known to wait now. */
    public int waitingThreads() {
      return waiting == null ? 0 : waiting.threads();
    }

    /** The longest wait that is known to be open, or 0. */
    public long longestOpenNanos() {
      return waiting == null ? 0 : waiting.longestNanos();
    }
  }

  /** The threads that wait as the report is made, and the longest of those waits so far. */
  public record Waiting(int threads, long longestNanos) {}

  /** Remote references per passage, in each model that was counted and in the models' order. */
  public record Rmr(Map<Model, Histogram> byModel) {
    public Rmr {
      byModel = Collections.unmodifiableMap(new EnumMap<>(byModel));
    }

    /** The histograms of the first models of {@link Model#ALL}, in that order. */
    public static Rmr of(Histogram... histograms) {
      return of(
          Model.ALL.subList(0, histograms.length), model -> histograms[Model.ALL.indexOf(model)]);
    }

    public static Rmr of(Collection<Model> models, Function<Model, Histogram> histogram) {
      return new Rmr(models.stream().collect(Collectors.toMap(model -> model, histogram)));
    }

    public Set<Model> models() {
      return byModel.keySet();
    }

    /** The histogram of one of {@link #models}. */
    public Histogram get(Model model) {
      return Objects.requireNonNull(byModel.get(model), model.id());
    }

    public Histogram dsm() {
      return get(Model.DSM);
    }

    public Histogram cc() {
      return get(Model.CC);
    }
  }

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
   * @param readers the most threads seen to read any one instance, where 2 stands for two or more;
   *     null in an older report
   * @param writers the same for writes
   */
  public record Variable(
      String name,
      long reads,
      long writes,
      ModelCounts remote,
      boolean ownerInferred,
      @Nullable Integer readers,
      @Nullable Integer writers) {

    /** One whose readers and writers are unknown. */
    public Variable(
        String name, long reads, long writes, ModelCounts remote, boolean ownerInferred) {
      this(name, reads, writes, remote, ownerInferred, null, null);
    }

    public long remote(Model model) {
      return remote.get(model);
    }
  }

  /** How often the lock passed to another thread, on the same node or on another. */
  public record Handovers(long local, long remote, List<Traffic> traffic) {}

  /** Hand-overs between two nodes, each given by its label. */
  public record Traffic(String from, String to, long count) {}

  /**
   * The entry's activity in one stretch of the run. A sum over {@code traced} is a mean per
   * passage.
   *
   * @param offsetMillis from the start of the run
   * @param threads how many threads acquired the lock
   * @param fairness Jain's index of their acquisitions: 1 when even, 1/threads at worst
   * @param holdNanos null where nothing was traced, or the report does not have them
   * @param waitedNanos time waited within this stretch; null in an older report
   */
  public record Slice(
      long offsetMillis,
      long durationMillis,
      long acquisitions,
      long traced,
      ModelCounts rmrSums,
      long waitNanosSum,
      long holdNanosSum,
      int threads,
      double fairness,
      @Nullable Percentiles holdNanos,
      @Nullable Long waitedNanos) {

    /** The same counts, at another time or with other percentiles. */
    public Slice with(long newOffsetMillis, @Nullable Percentiles newHoldNanos) {
      return new Slice(
          newOffsetMillis,
          durationMillis,
          acquisitions,
          traced,
          rmrSums,
          waitNanosSum,
          holdNanosSum,
          threads,
          fairness,
          newHoldNanos,
          waitedNanos);
    }
  }

  /** The median and two upper percentiles of a slice's traced passages. */
  public record Percentiles(long p50, long p90, long p99) {}
}
