package io.rmrscope.check;

import io.rmrscope.report.Distribution;
import io.rmrscope.report.Distribution.Percentile;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A figure that a budget can limit.
 *
 * @param traced whether only a lock has it, and no monitor, semaphore or pool
 * @param read gives null where the figure was not measured
 */
record Gauge(
    String name,
    boolean isTime,
    boolean traced,
    BiFunction<Report, LockReport, @Nullable Figure> read) {

  /** {@code sure} is false where too few passages were traced to know the value. */
  record Figure(double value, boolean sure) {}

  static List<Gauge> all() {
    List<Gauge> all = new ArrayList<>();
    for (Model model : Model.ALL) {
      addEach(all, "rmr." + model.id(), false, true, lock -> Distribution.rmrs(lock, model));
    }
    addEach(all, "hold", true, true, Distribution::holds);
    addEach(all, "wait", true, false, Distribution::waits);
    all.replaceAll(
        each ->
            each.name.equals("wait.max")
                ? new Gauge(each.name, true, false, Gauge::longest)
                : each);
    all.add(
        new Gauge(
            "waited", true, false, (run, lock) -> sure(TimeWaited.of(run, lock).waitedNanos())));
    all.add(new Gauge("stalls", false, false, (run, lock) -> sure(lock.stalls().count())));
    all.add(new Gauge("failed", false, false, (run, lock) -> sure(lock.counts().failed())));
    all.add(new Gauge("transfer", true, true, (run, lock) -> transfer(lock.transfers())));
    return all;
  }

  String format(double value) {
    return isTime ? Units.nanos(value) : Units.decimal(value);
  }

  private static void addEach(
      List<Gauge> all,
      String prefix,
      boolean isTime,
      boolean traced,
      Function<LockReport, @Nullable Distribution> of) {
    BiFunction<String, Function<Distribution, Figure>, Gauge> gauge =
        (name, figure) ->
            new Gauge(
                prefix + "." + name,
                isTime,
                traced,
                (run, lock) -> {
                  Distribution values = of.apply(lock);
                  return values == null || values.isEmpty() ? null : figure.apply(values);
                });
    all.add(gauge.apply("mean", values -> new Figure(values.values().getMean(), values.knows(50))));
    for (Percentile p : Percentile.values()) {
      all.add(gauge.apply(p.id(), values -> at(values, p.rank())));
    }
    all.add(gauge.apply("max", values -> at(values, 100)));
  }

  private static Figure at(Distribution values, double percentile) {
    return new Figure((double) values.at(percentile), values.knows(percentile));
  }

  /** A wait that has not ended is in no histogram, and is the worst of all. */
  private static Figure longest(Report run, LockReport lock) {
    long ended = Math.max(lock.waitNanos().getMaxValue(), lock.stalls().maxNanos());
    return sure(Math.max(ended, TimeWaited.of(run, lock).longestOpenNanos()));
  }

  private static @Nullable Figure transfer(@Nullable Transfers transfers) {
    return transfers == null ? null : new Figure(transfers.nanos(), true);
  }

  private static Figure sure(long value) {
    return new Figure((double) value, true);
  }
}
