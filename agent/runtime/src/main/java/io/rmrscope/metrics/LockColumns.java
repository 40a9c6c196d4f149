package io.rmrscope.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Counts;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Transfers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every {@code rmrscope.lock.*} meter, and where the report has its figure. */
final class LockColumns {
  /** An entry of a report, with its time waited. */
  record Entry(LockReport lock, Contention contention) {
    boolean hasProbes() {
      return lock.kind() == LockReport.Kind.LOCK && !lock.seesOnlyContended();
    }
  }

  private static final String ESTIMATE = " An estimate in sampled mode.";
  private static final String WEIGHTED = " Each sample counts for the acquisitions it stands for.";

  private static final Meter.Id WAITED =
      MeterIds.counter("lock.waited", "Time that threads were kept out, open waits included.")
          .withBaseUnit(MeterIds.SECONDS);
  private static final Meter.Id WAITING =
      MeterIds.gauge("lock.waiting.threads", "Threads that are waiting now.");
  private static final Meter.Id TRANSFER =
      MeterIds.counter("lock.transfer", "Estimated time that passages spent moving cache lines.")
          .withBaseUnit(MeterIds.SECONDS);
  private static final Meter.Id STALLS =
      MeterIds.counter("lock.stalls", "Waits of 1 ms or more for another thread.");
  private static final Meter.Id WAIT =
      MeterIds.summary("lock.wait", "From an acquire call to its return." + WEIGHTED)
          .withBaseUnit(MeterIds.SECONDS);
  private static final Meter.Id HOLD =
      MeterIds.summary("lock.hold", "From an acquire to the release call." + WEIGHTED)
          .withBaseUnit(MeterIds.SECONDS);
  private static final Meter.Id RMR =
      MeterIds.summary("lock.rmr", "Remote memory references per passage." + WEIGHTED);
  private static final Meter.Id HANDOVERS =
      MeterIds.counter("lock.handovers", "Traced hand-overs to another thread, by node locality.");
  private static final Meter.Id ACCESSES =
      MeterIds.counter("lock.accesses", "Accesses to the lock's variables in traced passages.");
  private static final Meter.Id VARIABLE_ACCESSES =
      MeterIds.counter(
          "lock.variable.remote.accesses",
          "Remote accesses in traced passages, for the costliest variables.");

  /** How much a lock is waited for: what the alerts and the ranking need. */
  static final List<MeterColumn<Entry>> LEAN_WAITS = waits(Buckets.DECADES);

  /** What the dashboards' main panels show beside that, of a lock that is traced. */
  static final List<MeterColumn<Entry>> LEAN_PASSAGES = passages(Buckets.DECADES, Buckets.NONE);

  static final List<MeterColumn<Entry>> OF_A_LOCK =
      Stream.of(waits(Buckets.TIME), passages(Buckets.TIME, Buckets.RMR), details())
          .flatMap(List::stream)
          .toList();

  static final List<MeterColumn<Variable>> OF_A_VARIABLE =
      Model.ALL.stream().map(LockColumns::remoteAccesses).toList();

  private LockColumns() {}

  private static List<MeterColumn<Entry>> waits(Buckets time) {
    return List.of(
        MeterColumn.of(WAITED, e -> (double) e.contention().waitedNanos() / 1e9),
        new MeterColumn<>(WAITING, null, LockColumns::waitingThreads),
        total(STALLS, lock -> lock.stalls().count()),
        histogram(WAIT, time, LockReport::waitNanos),
        count("acquisitions", "Successful acquires." + ESTIMATE, Counts::acquisitions)
            .where(e -> !e.lock().counts().contendedOnly()),
        count("traced", "Passages that were traced.", Counts::traced),
        total(handovers("local"), lock -> lock.handovers().local()).where(Entry::hasProbes),
        total(handovers("remote"), lock -> lock.handovers().remote()).where(Entry::hasProbes));
  }

  private static List<MeterColumn<Entry>> passages(Buckets time, Buckets rmr) {
    List<MeterColumn<Entry>> all = new ArrayList<>();
    all.add(
        MeterColumn.<Entry>of(TRANSFER, e -> Transfers.totalNanos(e.lock()) / 1e9)
            .where(e -> e.lock().transfers() != null));
    all.add(histogram(HOLD, time, LockReport::holdNanos));
    for (Model model : Model.ALL) {
      all.add(histogram(inModel(RMR, model), rmr, lock -> lock.rmr(model)));
    }
    return List.copyOf(all);
  }

  private static List<MeterColumn<Entry>> details() {
    List<MeterColumn<Entry>> all = new ArrayList<>();
    String failed = "Acquires that failed, timed out or were interrupted." + ESTIMATE;
    all.add(
        count("failed", failed, Counts::failed)
            .where(e -> e.lock().kind() != LockReport.Kind.MONITOR));
    String bypassed = "Acquires that went around the algorithm." + ESTIMATE;
    Stream.of(
            count("reentries", "Acquires by the holder." + ESTIMATE, Counts::reentries),
            count("bypassed", bypassed, Counts::bypassed),
            count("unresolved", "Traced accesses whose variable is unknown.", Counts::unresolved))
        .forEach(column -> all.add(column.where(Entry::hasProbes)));
    for (Model model : Model.ALL) {
      all.add(accesses(model, "local", v -> v.reads() + v.writes() - v.remote(model)));
      all.add(accesses(model, "remote", v -> v.remote(model)));
    }
    return all;
  }

  private static Meter.Id inModel(Meter.Id id, Model model) {
    return id.withTag(Tag.of("model", model.id()));
  }

  private static Meter.Id handovers(String locality) {
    return HANDOVERS.withTag(Tag.of("locality", locality));
  }

  private static double @Nullable [] waitingThreads(Entry entry) {
    LockReport.Waiting waiting = entry.contention().waiting();
    return waiting == null ? null : new double[] {waiting.threads()};
  }

  private static MeterColumn<Entry> count(String name, String help, ToLongFunction<Counts> value) {
    Meter.Id id = MeterIds.counter("lock." + name, help);
    return total(id, lock -> value.applyAsLong(lock.counts()));
  }

  private static MeterColumn<Entry> accesses(
      Model model, String locality, ToLongFunction<Variable> value) {
    Meter.Id id = inModel(ACCESSES, model).withTag(Tag.of("locality", locality));
    return total(id, lock -> sum(lock.variables(), value))
        .where(entry -> entry.lock().rmr(model) != null);
  }

  private static long sum(List<Variable> variables, ToLongFunction<Variable> value) {
    long sum = 0;
    for (Variable variable : variables) {
      sum += value.applyAsLong(variable);
    }
    return sum;
  }

  private static MeterColumn<Entry> total(Meter.Id id, ToLongFunction<LockReport> value) {
    return MeterColumn.of(id, entry -> (double) value.applyAsLong(entry.lock()));
  }

  private static MeterColumn<Entry> histogram(
      Meter.Id id, Buckets buckets, Function<LockReport, @Nullable Histogram> read) {
    return new MeterColumn<>(
        id,
        buckets,
        entry -> {
          Histogram values = read.apply(entry.lock());
          return values == null ? null : buckets.cells(values);
        });
  }

  private static MeterColumn<Variable> remoteAccesses(Model model) {
    return MeterColumn.<Variable>of(
            inModel(VARIABLE_ACCESSES, model), v -> (double) v.remote(model))
        .where(variable -> variable.remote().has(model));
  }
}
