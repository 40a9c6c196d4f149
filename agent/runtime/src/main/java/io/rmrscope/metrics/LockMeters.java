package io.rmrscope.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Tags;
import io.rmrscope.metrics.LockColumns.Entry;
import io.rmrscope.metrics.SeriesLimiter.Rules;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Transfers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The {@code rmrscope.lock.*} series of the locks that cost most, and of the rest as one. */
final class LockMeters {
  private static final String OTHER = "(other)";
  private static final LockReport.Key OVERFLOW = new LockReport.Key(OTHER, OTHER, null, OTHER);
  private static final int VARIABLE_SLOTS = 4;
  private static final double MILLISECOND = 1e6;

  private static final Rules<Entry> LOCKS =
      new Rules<>(
          LockColumns.OF_A_LOCK,
          entry ->
              Math.max(
                  (double) entry.contention().waitedNanos(), Transfers.totalNanos(entry.lock())),
          MILLISECOND,
          entry -> (double) entry.lock().counts().acquisitions());

  private static final Rules<Variable> VARIABLES =
      new Rules<>(LockColumns.OF_A_VARIABLE, v -> v.remote().total(), 1, v -> 0);

  /** The most Prometheus series that one lock makes. Its variables have an overflow too. */
  static final int SERIES_PER_LOCK =
      LOCKS.columns().stream().mapToInt(MeterColumn::series).sum()
          + (VARIABLE_SLOTS + 1) * VARIABLES.columns().size();

  private final SeriesLimiter<LockReport.Key, Entry> locks;
  private final Map<LockReport.Key, SeriesLimiter<String, Variable>> variables =
      new LinkedHashMap<>();

  LockMeters(int slots) {
    locks = new SeriesLimiter<>(LOCKS, slots);
  }

  int locksInOverflow() {
    return locks.keysWithoutSlot();
  }

  /** Takes in a newer report, and adds the series to {@code out}. */
  void read(Report report, Reading reading, Tags common, List<Series> out) {
    Map<LockReport.Key, List<Entry>> entries = new LinkedHashMap<>();
    for (LockReport lock : report.locks()) {
      LockReport.Key key = asSent(lock.key());
      entries
          .computeIfAbsent(key, k -> new ArrayList<>(1))
          .add(new Entry(lock, TimeWaited.of(report, lock)));
      if (!lock.variables().isEmpty()) {
        variables.computeIfAbsent(key, k -> new SeriesLimiter<>(VARIABLES, VARIABLE_SLOTS));
      }
    }
    locks.update(entries, reading);
    locks.addSeries(out, key -> common.and(tags(key)), OVERFLOW);
    variables.forEach(
        (key, limiter) -> {
          Map<String, List<Variable>> byName = variablesOf(entries.getOrDefault(key, List.of()));
          if (locks.hasSlot(key)) {
            Tags lock = common.and(tags(key));
            limiter.update(byName, reading);
            limiter.addSeries(out, name -> lock.and("variable", name), OTHER);
          } else {
            limiter.skip(byName, reading);
          }
        });
  }

  private static Map<String, List<Variable>> variablesOf(List<Entry> entries) {
    Map<String, List<Variable>> byName = new LinkedHashMap<>();
    for (Entry entry : entries) {
      for (Variable variable : entry.lock().variables()) {
        byName.computeIfAbsent(asSent(variable.name()), n -> new ArrayList<>(1)).add(variable);
      }
    }
    return byName;
  }

  private static Tags tags(LockReport.Key key) {
    return Tags.of(
        "lock", key.name(),
        "type", key.type(),
        "algorithm", Objects.requireNonNullElse(key.algorithm(), ""),
        "access", key.access());
  }

  private static LockReport.Key asSent(LockReport.Key key) {
    return new LockReport.Key(
        asSent(key.name()), asSent(key.type()), key.algorithm(), key.access());
  }

  /** The text as it will be sent, so that two names that encode alike do not make twin series. */
  private static String asSent(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return new String(text.getBytes(UTF_8), UTF_8);
      }
    }
    return text;
  }
}
