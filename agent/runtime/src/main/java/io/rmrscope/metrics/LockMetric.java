package io.rmrscope.metrics;

import io.micrometer.core.instrument.Tags;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Rmr;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * A meter that each lock has, and how to read it from the lock's report.
 *
 * @param buckets null for a counter, whose value is its only cell
 * @param forMonitors whether it can be measured for a {@code synchronized} block too
 */
record LockMetric(
    String name,
    String help,
    Tags tags,
    @Nullable Buckets buckets,
    boolean forMonitors,
    Function<LockReport, double[]> cells) {

  private static final String ESTIMATE = " An estimate in sampled mode.";

  static final List<LockMetric> ALL =
      List.of(
          counter("acquisitions", "Successful acquires." + ESTIMATE, l -> l.counts().acquisitions())
              .andForMonitors(),
          counter("traced", "Passages that were traced.", l -> l.counts().traced())
              .andForMonitors(),
          counter(
                  "stalls",
                  "Waits of 1 ms or more. Not scaled in sampled mode.",
                  l -> l.stalls().count())
              .andForMonitors(),
          counter(
              "failed",
              "Acquires that failed, timed out or were interrupted." + ESTIMATE,
              l -> l.counts().failed()),
          counter("reentries", "Acquires by the holder." + ESTIMATE, l -> l.counts().reentries()),
          counter(
              "bypassed",
              "Acquires that went around the algorithm." + ESTIMATE,
              l -> l.counts().bypassed()),
          counter(
              "unresolved",
              "Traced accesses whose variable is unknown.",
              l -> l.counts().unresolved()),
          handovers("local", l -> l.handovers().local()),
          handovers("remote", l -> l.handovers().remote()),
          accesses("dsm", "local", v -> v.reads() + v.writes() - v.remote(Model.DSM)),
          accesses("dsm", "remote", v -> v.remote(Model.DSM)),
          accesses("cc", "local", v -> v.reads() + v.writes() - v.remote(Model.CC)),
          accesses("cc", "remote", v -> v.remote(Model.CC)),
          rmr("dsm", Rmr::dsm),
          rmr("cc", Rmr::cc),
          time("wait", "Time from an acquire call to its return", LockReport::waitNanos)
              .andForMonitors(),
          time("hold", "Time from an acquire's return to the release call", LockReport::holdNanos));

  /** How many Prometheus series this makes for one lock. */
  int series() {
    return buckets == null ? 1 : buckets.series();
  }

  private static LockMetric counter(String name, String help, ToLongFunction<LockReport> value) {
    return new LockMetric(
        "rmrscope.lock." + name,
        help,
        Tags.empty(),
        null,
        false,
        lock -> new double[] {(double) value.applyAsLong(lock)});
  }

  private static LockMetric handovers(String locality, ToLongFunction<LockReport> value) {
    return counter("handovers", "Traced hand-overs to another thread, by node locality.", value)
        .tagged("locality", locality);
  }

  private static LockMetric accesses(
      String model, String locality, ToLongFunction<Variable> value) {
    return counter(
            "accesses",
            "Accesses to the lock's variables in traced passages.",
            lock -> lock.variables().stream().mapToLong(value).sum())
        .tagged("model", model, "locality", locality);
  }

  private static LockMetric rmr(String model, Function<Rmr, Histogram> histogram) {
    return new LockMetric(
        "rmrscope.lock.rmr",
        "Remote memory references per traced passage.",
        Tags.of("model", model),
        Buckets.RMR,
        false,
        lock -> Buckets.RMR.cells(lock.rmr() == null ? null : histogram.apply(lock.rmr())));
  }

  private static LockMetric time(
      String name, String help, Function<LockReport, @Nullable Histogram> histogram) {
    return new LockMetric(
        "rmrscope.lock." + name,
        help + ", per traced passage.",
        Tags.empty(),
        Buckets.TIME,
        false,
        lock -> Buckets.TIME.cells(histogram.apply(lock)));
  }

  private LockMetric tagged(String... keysAndValues) {
    return new LockMetric(name, help, Tags.of(keysAndValues), buckets, forMonitors, cells);
  }

  private LockMetric andForMonitors() {
    return new LockMetric(name, help, tags, buckets, true, cells);
  }
}
