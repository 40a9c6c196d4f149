package io.rmrscope.metrics;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Counts;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Every {@code rmrscope.lock.*} meter, and where the report has its figure. */
final class LockColumns {
  /** An entry of a report, with its time waited. */
  record Entry(LockReport lock, Contention contention) {}

  private static final String ESTIMATE = " An estimate in sampled mode.";
  private static final String WEIGHTED = " Each sample counts for the acquisitions it stands for.";

  private static final Meter WAITED =
      Meter.counter("lock.waited", "Time that threads were kept out, open waits included.")
          .inSeconds();
  private static final Meter WAITING =
      Meter.gauge("lock.waiting.threads", "Threads that are waiting now.");
  private static final Meter STALLS =
      Meter.counter("lock.stalls", "Waits of 1 ms or more for another thread.");
  private static final Meter WAIT =
      Meter.histogram("lock.wait", "From an acquire call to its return." + WEIGHTED, Buckets.TIME)
          .inSeconds();
  private static final Meter HOLD =
      Meter.histogram("lock.hold", "From an acquire to the release call." + WEIGHTED, Buckets.TIME)
          .inSeconds();
  private static final Meter RMR =
      Meter.histogram("lock.rmr", "Remote memory references per passage." + WEIGHTED, Buckets.RMR);
  private static final Meter HANDOVERS =
      Meter.counter("lock.handovers", "Traced hand-overs to another thread, by node locality.");
  private static final Meter ACCESSES =
      Meter.counter("lock.accesses", "Accesses to the lock's variables in traced passages.");
  private static final Meter VARIABLE_ACCESSES =
      Meter.counter(
          "lock.variable.remote.accesses",
          "Remote accesses in traced passages, for the costliest variables.");

  static final List<Column<Entry>> OF_A_LOCK = ofALock();

  static final List<Column<Variable>> OF_A_VARIABLE =
      Model.ALL.stream().map(LockColumns::remoteAccesses).toList();

  private LockColumns() {}

  private static List<Column<Entry>> ofALock() {
    List<Column<Entry>> all = new ArrayList<>();
    all.add(Column.of(WAITED, Map.of(), e -> (double) e.contention().waitedNanos() / 1e9));
    all.add(new Column<>(WAITING, Map.of(), LockColumns::waitingThreads));
    all.add(total(STALLS, Map.of(), lock -> lock.stalls().count()));
    all.add(histogram(WAIT, Map.of(), LockReport::waitNanos));
    all.add(histogram(HOLD, Map.of(), LockReport::holdNanos));
    all.add(count("acquisitions", "Successful acquires." + ESTIMATE, Counts::acquisitions));
    all.add(count("traced", "Passages that were traced.", Counts::traced));

    String failed = "Acquires that failed, timed out or were interrupted." + ESTIMATE;
    String bypassed = "Acquires that went around the algorithm." + ESTIMATE;
    List<Column<Entry>> needProbes =
        List.of(
            count("failed", failed, Counts::failed),
            count("reentries", "Acquires by the holder." + ESTIMATE, Counts::reentries),
            count("bypassed", bypassed, Counts::bypassed),
            count("unresolved", "Traced accesses whose variable is unknown.", Counts::unresolved),
            total(HANDOVERS, Map.of("locality", "local"), lock -> lock.handovers().local()),
            total(HANDOVERS, Map.of("locality", "remote"), lock -> lock.handovers().remote()));
    needProbes.forEach(c -> all.add(c.where(e -> e.lock().kind() != LockReport.Kind.MONITOR)));

    for (Model model : Model.ALL) {
      all.add(histogram(RMR, Map.of("model", model.id()), lock -> lock.rmr(model)));
      all.add(accesses(model, "local", v -> v.reads() + v.writes() - v.remote(model)));
      all.add(accesses(model, "remote", v -> v.remote(model)));
    }
    return List.copyOf(all);
  }

  private static double @Nullable [] waitingThreads(Entry entry) {
    LockReport.Waiting waiting = entry.contention().waiting();
    return waiting == null ? null : new double[] {waiting.threads()};
  }

  private static Column<Entry> count(String name, String help, ToLongFunction<Counts> value) {
    Meter meter = Meter.counter("lock." + name, help);
    return total(meter, Map.of(), lock -> value.applyAsLong(lock.counts()));
  }

  private static Column<Entry> accesses(
      Model model, String locality, ToLongFunction<Variable> value) {
    Map<String, String> labels = Map.of("model", model.id(), "locality", locality);
    return total(ACCESSES, labels, lock -> sum(lock.variables(), value))
        .where(entry -> entry.lock().rmr(model) != null);
  }

  private static long sum(List<Variable> variables, ToLongFunction<Variable> value) {
    long sum = 0;
    for (Variable variable : variables) {
      sum += value.applyAsLong(variable);
    }
    return sum;
  }

  private static Column<Entry> total(
      Meter meter, Map<String, String> labels, ToLongFunction<LockReport> value) {
    return Column.of(meter, labels, entry -> (double) value.applyAsLong(entry.lock()));
  }

  private static Column<Entry> histogram(
      Meter meter, Map<String, String> labels, Function<LockReport, @Nullable Histogram> read) {
    Buckets buckets = Objects.requireNonNull(meter.buckets());
    return new Column<>(
        meter,
        labels,
        entry -> {
          Histogram values = read.apply(entry.lock());
          return values == null ? null : buckets.cells(values);
        });
  }

  private static Column<Variable> remoteAccesses(Model model) {
    return Column.<Variable>of(
            VARIABLE_ACCESSES, Map.of("model", model.id()), v -> (double) v.remote(model))
        .where(variable -> variable.remote().has(model));
  }
}
