package io.rmrscope.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.rmrscope.metrics.SeriesLimiter.Totals;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The {@code rmrscope.lock.*} meters of the locks that cost most, and of the rest as one. */
final class LockMeters {
  private static final String OTHER = "(other)";
  private static final Tags OVERFLOW =
      Tags.of("lock", OTHER, "type", OTHER, "algorithm", "", "access", OTHER);
  private static final int VARIABLE_SLOTS = 4;
  private static final double MILLISECOND = 1e6;

  /** The most Prometheus series that one lock makes. Variables have an overflow and two models. */
  static final int SERIES_PER_LOCK =
      LockMetric.ALL.stream().mapToInt(LockMetric::series).sum() + (VARIABLE_SLOTS + 1) * 2;

  private final SeriesLimiter<Tags> locks;
  private final Map<Tags, SeriesLimiter<String>> variables = new HashMap<>();
  private final Set<Tags> monitors = new HashSet<>();

  /** Once a woven lock has been in the overflow, its series must stay there. */
  private boolean overflowHasWovenLocks;

  LockMeters(int slots) {
    locks = new SeriesLimiter<>(slots, MILLISECOND);
  }

  int locksInOverflow() {
    return locks.keysWithoutSlot();
  }

  /** Takes in a newer report. */
  void update(Report report) {
    Map<Tags, Totals> lockTotals = new LinkedHashMap<>();
    Map<Tags, Map<String, Totals>> variableTotals = new HashMap<>();
    for (LockReport lock : report.locks()) {
      Tags tags = tagsOf(lock.key());
      lockTotals.merge(tags, totalsOf(lock), Totals::plus);
      if (lock.kind() == LockReport.Kind.MONITOR) {
        monitors.add(tags);
        continue;
      }
      Map<String, Totals> byName = variableTotals.computeIfAbsent(tags, t -> new LinkedHashMap<>());
      lock.variables().forEach(v -> byName.merge(label(v.name()), totalsOf(v), Totals::plus));
    }
    long now = report.run().durationMillis();
    locks.update(lockTotals, now);
    Set<Tags> published = locks.published().keySet();
    variableTotals.forEach(
        (tags, totals) -> {
          if (published.contains(tags)) {
            variables
                .computeIfAbsent(tags, t -> new SeriesLimiter<>(VARIABLE_SLOTS, 1))
                .update(totals, now);
          } else {
            overflowHasWovenLocks = true;
          }
        });
  }

  void register(SnapshotRegistry registry) {
    locks
        .published()
        .forEach(
            (tags, rows) -> {
              registerLock(registry, tags, rows, monitors.contains(tags));
              SeriesLimiter<String> limiter = variables.get(tags);
              if (limiter != null) {
                registerVariables(registry, tags, limiter);
              }
            });
    double[][] overflow = locks.overflow();
    if (overflow != null) {
      registerLock(registry, OVERFLOW, overflow, !overflowHasWovenLocks);
    }
  }

  private static void registerLock(
      SnapshotRegistry registry, Tags lock, double[][] rows, boolean monitor) {
    for (int i = 0; i < rows.length; i++) {
      LockMetric metric = LockMetric.ALL.get(i);
      if (monitor && !metric.forMonitors()) {
        continue; // Unknown is not zero.
      }
      Tags tags = lock.and(metric.tags());
      if (metric.buckets() == null) {
        Counter.builder(metric.name())
            .description(metric.help())
            .tags(tags)
            .register(registry)
            .increment(rows[i][0]);
      } else {
        registry.histogram(metric.name(), metric.help(), tags, metric.buckets(), rows[i]);
      }
    }
  }

  private static void registerVariables(
      SnapshotRegistry registry, Tags lock, SeriesLimiter<String> limiter) {
    limiter.published().forEach((name, rows) -> registerVariable(registry, lock, name, rows[0]));
    double[][] overflow = limiter.overflow();
    if (overflow != null) {
      registerVariable(registry, lock, OTHER, overflow[0]);
    }
  }

  private static void registerVariable(
      SnapshotRegistry registry, Tags lock, String name, double[] dsmAndCc) {
    Meter.MeterProvider<Counter> counters =
        Counter.builder("rmrscope.lock.variable.remote.accesses")
            .description("Remote accesses in traced passages, for the costliest variables.")
            .tags(lock.and("variable", name))
            .withRegistry(registry);
    counters.withTag("model", "dsm").increment(dsmAndCc[0]);
    counters.withTag("model", "cc").increment(dsmAndCc[1]);
  }

  /** A lock costs the time that threads waited for it, scaled up where only some were traced. */
  private static Totals totalsOf(LockReport lock) {
    return new Totals(
        LockMetric.ALL.stream().map(metric -> metric.cells().apply(lock)).toArray(double[][]::new),
        lock.waitNanos().getMean() * lock.counts().acquisitions());
  }

  private static Totals totalsOf(Variable variable) {
    double dsm = (double) variable.remote(Model.DSM);
    double cc = (double) variable.remote(Model.CC);
    return new Totals(new double[][] {{dsm, cc}}, dsm + cc);
  }

  private static Tags tagsOf(LockReport.Key key) {
    return Tags.of(
        "lock", label(key.name()),
        "type", label(key.type()),
        "algorithm", label(Objects.requireNonNullElse(key.algorithm(), "")),
        "access", key.access());
  }

  /** The text as it will be sent, so that two names that encode alike do not make twin series. */
  private static String label(String text) {
    return new String(text.getBytes(UTF_8), UTF_8);
  }
}
