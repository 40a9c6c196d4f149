package io.rmrscope.top;

import io.rmrscope.command.Marks;
import io.rmrscope.findings.LineRules;
import io.rmrscope.findings.Queueing;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/**
 * A figure that {@code top} shows and sorts by.
 *
 * @param id what {@code --sort} calls it
 */
record Column(String id, String heading, BiFunction<Report, LockReport, Cell> cell) {
  /** Time waited over the length of the period, so this ranks by time waited. */
  static final Column WAITERS = new Column("waiters", "WAITERS", Column::waiters);

  static final Column RATE = new Column("rate", "ACQ/S", Column::rate);

  /** A narrow terminal loses the last ones first. */
  static final List<Column> ALL = all();

  /** One lock's figure. The value is NaN where it was not measured. */
  record Cell(double value, String text) {
    static Cell of(double value) {
      return new Cell(value, Units.decimal(value));
    }
  }

  private static List<Column> all() {
    List<Column> all = new ArrayList<>();
    all.add(WAITERS);
    all.add(new Column("waited", "WAITED", (report, lock) -> waited(TimeWaited.of(report, lock))));
    all.add(new Column("now", "NOW", (report, lock) -> now(lock.contention())));
    all.add(RATE);
    all.add(new Column("wait", "WAIT p99", (report, lock) -> p99(Distribution.waits(lock))));
    all.add(new Column("hold", "HOLD p99", (report, lock) -> p99(Distribution.holds(lock))));
    Model.REQUIRED.forEach(model -> all.add(rmrs(model)));
    all.add(
        new Column("stalls", "STALLS", (report, lock) -> Cell.of((double) lock.stalls().count())));
    all.add(new Column("traffic", "TRAFFIC", Column::traffic));
    all.add(rmrs(Model.LINE));
    return List.copyOf(all);
  }

  private static Column rmrs(Model model) {
    return new Column(model.id(), "RMR " + model.id(), (report, lock) -> mean(lock.rmr(model)));
  }

  /** The share of a CPU that goes on moving cache lines. */
  private static Cell traffic(Report report, LockReport lock) {
    double share = lock.transfers() == null ? Double.NaN : LineRules.cpuShare(report, lock);
    return new Cell(share, Units.percent(share));
  }

  static List<String> ids() {
    return ALL.stream().map(Column::id).toList();
  }

  static Column named(String id) {
    return ALL.stream()
        .filter(column -> column.id.equalsIgnoreCase(id))
        .findFirst()
        .orElseThrow(
            () -> new TypeConversionException(Printable.quote(id) + " is not one of " + ids()));
  }

  /** The column {@code steps} to the right, going round at the ends. */
  Column shifted(int steps) {
    return ALL.get(Math.floorMod(ALL.indexOf(this) + steps, ALL.size()));
  }

  private static Cell waiters(Report report, LockReport lock) {
    Queueing queueing = Queueing.of(report, lock);
    return new Cell(
        queueing.threads(),
        Marks.ifEstimated(queueing.waited(), Units.decimal(queueing.threads())));
  }

  private static Cell waited(Contention waited) {
    return new Cell((double) waited.waitedNanos(), Marks.waited(waited));
  }

  private static Cell now(@Nullable Contention waited) {
    return Cell.of(
        waited == null || waited.waiting() == null ? Double.NaN : waited.waitingThreads());
  }

  private static Cell rate(Report report, LockReport lock) {
    double rate = 1e3 * lock.counts().acquisitions() / Math.max(1, report.run().durationMillis());
    return Cell.of(lock.counts().contendedOnly() ? Double.NaN : rate);
  }

  private static Cell p99(@Nullable Distribution times) {
    return times == null || times.isEmpty()
        ? Cell.of(Double.NaN)
        : new Cell((double) times.at(99), Marks.percentile(times, 99, Units::nanos));
  }

  private static Cell mean(@Nullable Histogram values) {
    return Cell.of(values == null || values.getTotalCount() == 0 ? Double.NaN : values.getMean());
  }
}
