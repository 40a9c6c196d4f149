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
import org.jspecify.annotations.Nullable;

/** The {@code rmrscope.lock.*} series of the locks that cost most, and of the rest as one. */
final class LockMeters {
  private static final String OTHER = "(other)";
  private static final LockReport.Key OVERFLOW = new LockReport.Key(OTHER, OTHER, null, OTHER);
  private static final int VARIABLE_SLOTS = 4;
  private static final double MILLISECOND = 1e6;

  /** The part of a lean scrape that goes to holds and RMRs. */
  private static final double LEAN_SHARE_OF_PASSAGES = 0.3;

  private static final Rules<Variable> VARIABLES =
      new Rules<>(LockColumns.OF_A_VARIABLE, v -> v.remote().total(), 1, v -> 0);

  private final int slots;
  private final SeriesLimiter<LockReport.Key, Entry> locks;

  /** In a lean scrape, holds and RMRs have fewer slots, and variables have none. Else null. */
  private final @Nullable SeriesLimiter<LockReport.Key, Entry> passages;

  private final Map<LockReport.Key, SeriesLimiter<String, Variable>> variables =
      new LinkedHashMap<>();

  private LockMeters(
      List<MeterColumn<Entry>> columns,
      int slotsWithOverflow,
      @Nullable SeriesLimiter<LockReport.Key, Entry> passages) {
    this.slots = Math.max(0, slotsWithOverflow - 1);
    this.locks = limiter(columns, slots);
    this.passages = passages;
  }

  /** Every meter, for as many locks as fit in {@code room} series. */
  static LockMeters full(int room) {
    int ofVariables = (VARIABLE_SLOTS + 1) * series(LockColumns.OF_A_VARIABLE);
    int perLock = series(LockColumns.OF_A_LOCK) + ofVariables;
    return new LockMeters(LockColumns.OF_A_LOCK, room / perLock, null);
  }

  /** The waits of some locks, and the holds and RMRs of fewer, in {@code room} series. */
  static LockMeters lean(int room) {
    int perTracedLock = series(LockColumns.LEAN_PASSAGES);
    int traced = Math.max(0, (int) (room * LEAN_SHARE_OF_PASSAGES) / perTracedLock);
    return new LockMeters(
        LockColumns.LEAN_WAITS,
        (room - traced * perTracedLock) / series(LockColumns.LEAN_WAITS),
        limiter(LockColumns.LEAN_PASSAGES, traced));
  }

  private static <T> int series(List<MeterColumn<T>> columns) {
    return columns.stream().mapToInt(MeterColumn::series).sum();
  }

  private static SeriesLimiter<LockReport.Key, Entry> limiter(
      List<MeterColumn<Entry>> columns, int slots) {
    Rules<Entry> rules =
        new Rules<>(
            columns,
            entry ->
                Math.max(
                    (double) entry.contention().waitedNanos(), Transfers.totalNanos(entry.lock())),
            MILLISECOND,
            entry -> (double) entry.lock().counts().acquisitions());
    return new SeriesLimiter<>(rules, slots);
  }

  /** How many locks can have series of their own. */
  int slots() {
    return slots;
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
      if (passages == null && !lock.variables().isEmpty()) {
        variables.computeIfAbsent(key, k -> new SeriesLimiter<>(VARIABLES, VARIABLE_SLOTS));
      }
    }
    locks.update(entries, reading);
    locks.addSeries(out, key -> common.and(tags(key)), OVERFLOW);
    if (passages != null) {
      Map<LockReport.Key, List<Entry>> traced = new LinkedHashMap<>(entries);
      traced.values().removeIf(same -> same.stream().noneMatch(Entry::hasProbes));
      passages.update(traced, reading);
      passages.addSeries(out, key -> common.and(tags(key)));
    }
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
