package io.rmrscope.record;

import io.rmrscope.probe.AccessCounts;
import io.rmrscope.probe.Account;
import io.rmrscope.probe.Variables;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.ModelCounts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.PackedHistogram;

/** The totals of one report entry since the start. Only the collector touches it. */
final class EntryTotals {
  /** The stalls of each account that feeds this entry. */
  final List<StallLog> stalls = new ArrayList<>();

  private final LockReport.Key key;
  private final long[] outcomes = new long[Account.BYPASSED + 1];
  private final AccessCounts accesses = new AccessCounts();
  private final HandoverCounts handovers = new HandoverCounts();

  /** Packed, because most entries have few distinct values and there may be a thousand entries. */
  private final Distributions passages = Distributions.of(PackedHistogram::new);

  final Slices slices = new Slices(passages.holdNanos());

  /** Where new passages go. Their holds reach {@link #passages} when the slice ends. */
  private final Distributions intake =
      new Distributions(passages.dsm(), passages.cc(), passages.waitNanos(), slices.openHolds);

  EntryTotals(LockReport.Key key) {
    this.key = key;
  }

  void add(Batch batch) {
    batch.endRun();
    for (int outcome = 0; outcome < outcomes.length; outcome++) {
      outcomes[outcome] += batch.outcomes[outcome];
    }
    accesses.addAll(batch.accesses, 1);
    handovers.addAll(batch.handovers);
    batch.addPassagesTo(intake);
    slices.add(batch);
  }

  LockReport toReport(long sliceStart, long now) {
    Distributions copy = Distributions.of(PackedHistogram::new);
    copy.addAll(passages);
    List<LockReport.Slice> allSlices = slices.toReport(sliceStart, now, copy.holdNanos());
    StallLog allStalls = new StallLog();
    stalls.forEach(allStalls::addAll);
    return new LockReport(
        key,
        LockReport.Kind.LOCK,
        new LockReport.Counts(
            outcomes[Account.ACQUIRED],
            copy.dsm().getTotalCount(),
            outcomes[Account.REENTERED],
            outcomes[Account.FAILED],
            outcomes[Account.BYPASSED],
            accesses.unresolved),
        null,
        null,
        LockReport.Rmr.of(copy.dsm(), copy.cc()),
        copy.waitNanos(),
        copy.holdNanos(),
        allStalls.toReport(),
        variables(),
        handovers.toReport(),
        allSlices);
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
                    row[AccessCounts.INFERRED] > 0)));
    variables.sort(Comparator.comparingDouble((Variable v) -> v.remote().total()).reversed());
    return List.copyOf(variables);
  }

  private static String withoutPackage(String variable) {
    return variable.substring(variable.lastIndexOf('.', variable.lastIndexOf('.') - 1) + 1);
  }
}
