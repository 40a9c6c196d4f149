package io.rmrscope.record;

import io.rmrscope.config.Mode;
import io.rmrscope.probe.AccessCounts;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Variables;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.LockReport.Waiting;
import io.rmrscope.report.Model;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Transfers;
import io.rmrscope.transfer.CpuPairs.Prices;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The totals of one report entry since the start. Only the collector touches it. */
final class EntryTotals {
  private static final int MAX_ALIASES = 16;

  final StallLog stalls = new StallLog();

  /** Null unless it is one side of a lock whose algorithms take turns. The sides share it. */
  @Nullable TurnLog turns;

  final LockReport.Key key;
  private final LockReport.Kind kind;
  private final boolean contendedOnly;
  private final long[] outcomes = new long[LockRecorder.BYPASSED + 1];
  private final AccessCounts accesses = new AccessCounts();
  private final HandoverCounts handovers = new HandoverCounts();
  private final TransferCounts transfers = new TransferCounts();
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
    contendedOnly = SiteRecorder.leavesFastPathAlone(mode, kind);
    this.key = key;
    this.kind = kind;
  }

  boolean isOverflow() {
    return key.name().equals(LockSites.OVERFLOW);
  }

  void addAliases(List<String> names) {
    for (String name : names) {
      if (aliases.size() < MAX_ALIASES && !aliases.contains(name) && !name.equals(key.name())) {
        aliases.add(name);
      }
    }
  }

  void add(Batch batch) {
    batch.endRuns();
    for (int outcome = 0; outcome < outcomes.length; outcome++) {
      outcomes[outcome] += batch.outcomes[outcome];
    }
    traced += batch.traced;
    weights += batch.weights;
    squaredWeights += batch.squaredWeights;
    settled.addAll(batch.waits);
    accesses.addAll(batch.accesses, 1);
    handovers.addAll(batch.handovers);
    transfers.addAll(batch.transfers);
    batch.stalls.forEach(stalls::add);
    open().add(batch);
    if (turns != null) {
      turns.open.add(batch);
    }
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
    long more = contention.waitedNanos() - last.waitedNanos();
    if (more > 0) {
      open().waitedNanos += more;
      if (turns != null) {
        turns.open.waitedNanos += more;
      }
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

  LockReport toReport(
      long sliceStart,
      long now,
      EntryBlame blame,
      LineCosts costs,
      Function<SiteRecorder, String> names) {
    List<Model> models = costs.countsLines() ? Model.ALL : Model.REQUIRED;
    List<Slice> timeline =
        slices.toReport(open == null || open.isIdle() ? null : open.toSlice(sliceStart, now));
    Histograms all = open == null ? histograms : histograms.plus(open.histograms);
    boolean hasPassages = kind == LockReport.Kind.LOCK && !contendedOnly;
    Histogram waits = all.get(PassageFigure.WAIT);
    return new LockReport(
        key,
        kind,
        new LockReport.Counts(
            outcomes[LockRecorder.ACQUIRED],
            traced,
            outcomes[LockRecorder.REENTERED],
            outcomes[LockRecorder.FAILED],
            outcomes[LockRecorder.BYPASSED],
            accesses.unresolved,
            contendedOnly),
        effectiveTraced(),
        contention,
        hasPassages ? LockReport.Rmr.of(models, model -> all.get(PassageFigure.of(model))) : null,
        transfers(costs, timeline, names),
        hasPassages ? waits : withThoseThatMetNoOne(waits),
        hasPassages ? all.get(PassageFigure.HOLD) : null,
        stalls.toReport(settled.stalls),
        variables(models),
        handovers.toReport(),
        timeline,
        blame.toReport(contention.waitedNanos(), signalledNanos),
        List.copyOf(aliases));
  }

  private @Nullable Transfers transfers(
      LineCosts costs, List<Slice> timeline, Function<SiteRecorder, String> names) {
    if (!transfers.hasTransfers()) {
      return transfers.isKnown() ? new Transfers(0, 0, List.of()) : null;
    }
    Prices prices = costs.prices();
    double threadNanos = 0;
    for (Slice slice : timeline) {
      threadNanos += 1e6 * (double) slice.durationMillis() * slice.threads();
    }
    double each = threadNanos / (double) Math.max(1, outcomes[LockRecorder.ACQUIRED]);
    return prices == null ? null : transfers.toReport(prices, each, names);
  }

  /** Where no passage is timed, an acquire that did not have to wait counts as 0. */
  private Histogram withThoseThatMetNoOne(Histogram waits) {
    Histogram.Builder zeros = new Histogram.Builder(PassageFigure.WAIT.digits());
    zeros.add(0, Math.max(0, outcomes[LockRecorder.ACQUIRED] - waits.getTotalCount()));
    return waits.plus(zeros.build());
  }

  /** Kish's formula over the timed passages. Their RMRs can be no surer than those traced. */
  private double effectiveTraced() {
    return weights == 0 ? 0 : Math.min((double) traced, weights * (weights / squaredWeights));
  }

  /** Costliest first. */
  private List<Variable> variables(List<Model> models) {
    Map<String, long[]> byName = new TreeMap<>();
    for (int i = 0; i < accesses.size; i++) {
      String name = Variables.shortNameOf(accesses.variables[i]);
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
                    ModelCounts.of(models, model -> row[columnOf(model)]),
                    row[AccessCounts.INFERRED] > 0,
                    threads(row[AccessCounts.READS], row[AccessCounts.LATER_READERS]),
                    threads(row[AccessCounts.WRITES], row[AccessCounts.LATER_WRITERS]))));
    variables.sort(Comparator.comparingDouble((Variable v) -> v.remote().total()).reversed());
    return List.copyOf(variables);
  }

  private static int columnOf(Model model) {
    return switch (model) {
      case DSM -> AccessCounts.DSM;
      case CC -> AccessCounts.CC;
      case LINE -> AccessCounts.LINE;
    };
  }

  private static int threads(long accesses, long afterAnotherThread) {
    return afterAnotherThread > 0 ? 2 : Long.signum(accesses);
  }
}
