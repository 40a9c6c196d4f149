package io.rmrscope.monitors;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Counts;
import io.rmrscope.report.LockReport.Handovers;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Stalls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** The waits for each monitor, in a bounded number of entries. */
final class MonitorTable {
  static final int MAX_ENTRIES = 256;
  static final LockReport.Key OVERFLOW =
      new LockReport.Key("(other monitors)", MonitorNames.TYPE, null, "exclusive");
  private static final int WORST_STALLS = 3;

  private final Map<LockReport.Key, Entry> entries = new LinkedHashMap<>();
  private long overflowed;

  /** Records one wait. {@code stall} is asked only if the wait is among the entry's longest. */
  synchronized void record(LockReport.Key key, long nanos, Supplier<Stall> stall) {
    boolean fits = entries.size() < MAX_ENTRIES || entries.containsKey(key);
    if (!fits) {
      overflowed++;
    }
    entries.computeIfAbsent(fits ? key : OVERFLOW, k -> new Entry()).record(nanos, stall);
  }

  /** How many waits found the table full. */
  synchronized long overflowed() {
    return overflowed;
  }

  synchronized List<LockReport> snapshot() {
    return entries.entrySet().stream().map(e -> e.getValue().report(e.getKey())).toList();
  }

  private static final class Entry {
    private final Histogram waits = new Histogram(LockReport.TIME_DIGITS);
    private final List<Stall> worst = new ArrayList<>();
    private long waitedNanos;
    private long stalls;

    void record(long nanos, Supplier<Stall> stall) {
      waits.recordValue(Math.max(0, nanos));
      waitedNanos += Math.max(0, nanos);
      if (nanos < Stalls.MIN_NANOS) {
        return;
      }
      stalls++;
      if (worst.size() == WORST_STALLS) {
        if (nanos <= worst.get(WORST_STALLS - 1).nanos()) {
          return;
        }
        worst.remove(WORST_STALLS - 1);
      }
      worst.add(stall.get());
      worst.sort(Comparator.comparingLong(Stall::nanos).reversed());
    }

    LockReport report(LockReport.Key key) {
      long count = waits.getTotalCount();
      return new LockReport(
          key,
          LockReport.Kind.MONITOR,
          new Counts(count, count, 0, 0, 0, 0),
          (double) count,
          // An estimate, because waits under the recording's threshold and open ones are missing.
          new LockReport.Contention(waitedNanos, true, count, 0, null),
          null,
          waits.copy(),
          null,
          new Stalls(stalls, worst.isEmpty() ? 0 : worst.get(0).nanos(), List.copyOf(worst)),
          List.of(),
          new Handovers(0, 0, List.of()),
          List.of(),
          null,
          List.of());
    }
  }
}
