package io.rmrscope.record;

import io.rmrscope.config.Mode;
import io.rmrscope.probe.AccessCounts;
import io.rmrscope.probe.Account;
import io.rmrscope.probe.Variables;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.LockReport.Waiting;
import io.rmrscope.report.Model;
import io.rmrscope.report.ModelCounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The totals of one report entry since the start. Only the collector touches it. */
final class EntryTotals {
  private static final int MAX_ALIASES = 16;

  final StallLog stalls = new StallLog();

  final LockReport.Key key;
  private final LockReport.Kind kind;
  private final boolean contendedOnly;
  private final long[] outcomes = new long[Account.BYPASSED + 1];
  private final AccessCounts accesses = new AccessCounts();
  private final HandoverCounts handovers = new HandoverCounts();
  private final WaitTotals settled = new WaitTotals();
  private final Slices slices = new Slices();

  private final List<String> aliases = new ArrayList<>(0);
  private long traced;
  private long signalledNanos;
  private double weights;
  private double squaredWeights;

  /** Of the closed slices. */
  private Histograms histograms = Histograms.EMPTY;

  /** Null while nothing has happened in this slice. */
  private @Nullable OpenSlice open;

  private Contention contention = new Contention(0, false, 0, 0, new Waiting(0, 0));

  EntryTotals(LockReport.Key key, LockReport.Kind kind, Mode mode) {
    contendedOnly = LockAccount.leavesFastPathAlone(mode, kind);
    this.key = key;
    this.kind = kind;
  }

  boolean isOverflow() {
    return key.name().equals(Places.OVERFLOW);
  }

  void addAliases(List<String> names) {
    for (String name : names) {
      if (aliases.size() < MAX_ALIASES && !aliases.contains(name) && !name.equals(key.name())) {
        aliases.add(name);
      }
    }
  }

  void add(Batch batch) {
    batch.endRun();
    for (int outcome = 0; outcome < outcomes.length; outcome++) {
      outcomes[outcome] += batch.outcomes[outcome];
    }
    traced += batch.traced;
    weights += batch.weights;
    squaredWeights += batch.squaredWeights;
    settled.addAll(batch.waits);
    accesses.addAll(batch.accesses, 1);
    handovers.addAll(batch.handovers);
    batch.stalls.forEach(stalls::add);
    open().add(batch);
  }

  /** Takes the waits that are in no batch yet. One can be missed once, so no total may fall. */
  void setUnsettled(WaitTotals unsettled) {
    Contention last = contention;
    contention =
        new Contention(
            Math.max(last.waitedNanos(), settled.nanos + unsettled.nanos),
            settled.estimated || kind == LockReport.Kind.MONITOR,
            Math.max(last.waits(), settled.waits + unsettled.waits),
            Math.max(last.wakingNanos(), settled.wakingNanos + unsettled.wakingNanos),
            new Waiting(unsettled.open, unsettled.longestOpenNanos));
    signalledNanos = Math.max(signalledNanos, settled.signalledNanos + unsettled.signalledNanos);
    if (contention.waitedNanos() > last.waitedNanos()) {
      open().waitedNanos += contention.waitedNanos() - last.waitedNanos();
    }
  }

  private OpenSlice open() {
    if (open == null) {
      open = new OpenSlice();
    }
    return open;
  }

  /** Ends the slice that ran from {@code from} to {@code to}, in milliseconds since the start. */
  void closeSlice(long from, long to) {
    OpenSlice ended = open;
    if (ended != null) {
      Histograms all = histograms.plus(ended.histograms);
      if (!ended.isIdle()) {
        slices.add(ended.toSlice(from, to));
      }
      histograms = all;
      open = null;
    }
  }

  LockReport toReport(long sliceStart, long now, EntryBlame blame) {
    Histograms all = open == null ? histograms : histograms.plus(open.histograms);
    boolean hasPassages = kind == LockReport.Kind.LOCK && !contendedOnly;
    Histogram waits = all.get(PassageFigure.WAIT);
    return new LockReport(
        key,
        kind,
        new LockReport.Counts(
            outcomes[Account.ACQUIRED],
            traced,
            outcomes[Account.REENTERED],
            outcomes[Account.FAILED],
            outcomes[Account.BYPASSED],
            accesses.unresolved,
            contendedOnly),
        effectiveTraced(),
        contention,
        hasPassages
            ? LockReport.Rmr.of(Model.ALL, model -> all.get(PassageFigure.of(model)))
            : null,
        hasPassages ? waits : withThoseThatMetNoOne(waits),
        hasPassages ? all.get(PassageFigure.HOLD) : null,
        stalls.toReport(settled.stalls),
        variables(),
        handovers.toReport(),
        slices.toReport(open == null || open.isIdle() ? null : open.toSlice(sliceStart, now)),
        blame.toReport(contention.waitedNanos(), signalledNanos),
        List.copyOf(aliases));
  }

  /** Where no passage is timed, an acquire that did not have to wait counts as 0. */
  private Histogram withThoseThatMetNoOne(Histogram waits) {
    Histogram.Builder zeros = new Histogram.Builder(PassageFigure.WAIT.digits());
    zeros.add(0, Math.max(0, outcomes[Account.ACQUIRED] - waits.getTotalCount()));
    return waits.plus(zeros.build());
  }

  /** Kish's formula over the timed passages. Their RMRs can be no surer than those traced. */
  private double effectiveTraced() {
    return weights == 0 ? 0 : Math.min((double) traced, weights * (weights / squaredWeights));
  }

  /** Costliest first. */
  private List<Variable> variables() {
    Map<String, long[]> byName = new TreeMap<>();
    for (int i = 0; i < accesses.size; i++) {
      String name = withoutPackage(Variables.nameOf(accesses.variables[i]));
      long[] row = byName.computeIfAbsent(name, unused -> new long[AccessCounts.COLUMNS]);
      for (int column = 0; column < row.length; column++) {
        row[column] += accesses.counts[i * AccessCounts.COLUMNS + column];
      }
    }
    List<Variable> variables = new ArrayList<>();
    byName.forEach(
        (name, row) ->
            variables.add(
                new Variable(
                    name,
                    row[AccessCounts.READS],
                    row[AccessCounts.WRITES],
                    ModelCounts.of(row[AccessCounts.DSM], row[AccessCounts.CC]),
                    row[AccessCounts.INFERRED] > 0,
                    threads(row[AccessCounts.READS], row[AccessCounts.LATER_READERS]),
                    threads(row[AccessCounts.WRITES], row[AccessCounts.LATER_WRITERS]))));
    variables.sort(Comparator.comparingDouble((Variable v) -> v.remote().total()).reversed());
    return List.copyOf(variables);
  }

  private static int threads(long accesses, long afterAnotherThread) {
    return afterAnotherThread > 0 ? 2 : Long.signum(accesses);
  }

  private static String withoutPackage(String variable) {
    return variable.substring(variable.lastIndexOf('.', variable.lastIndexOf('.') - 1) + 1);
  }
}
