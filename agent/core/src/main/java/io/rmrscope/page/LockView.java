package io.rmrscope.page;

import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.LockReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One lock as the page's scripts read it. What was not measured is null, never zero.
 *
 * @param rmrBins the labels of the bins that {@code dsm} and {@code cc} share
 */
record LockView(
    LockReport.Key key,
    LockReport.Counts counts,
    boolean monitor,
    boolean problem,
    List<Note> findings,
    double waitedNanos,
    @Nullable Curve waitNanos,
    @Nullable Curve holdNanos,
    List<String> rmrBins,
    @Nullable Spread dsm,
    @Nullable Spread cc,
    List<VariableView> variables,
    LockReport.Handovers handovers,
    LockReport.Stalls stalls) {

  /** A finding, with its kind spelt out. */
  record Note(String label, boolean problem, String headline, String evidence, String advice) {
    static Note of(Finding f) {
      // Findings are in ASCII for terminals' sake, and the rest of the page has the micro sign.
      String evidence = f.evidence().replaceAll("(?<=\\d) us\\b", " µs");
      return new Note(f.kind().label(), f.kind().problem(), f.headline(), evidence, f.advice());
    }
  }

  /** RMRs per passage in one model, with the number of passages in each bin. */
  record Spread(double mean, long max, List<Long> counts) {}

  /** A variable, with its remote accesses by the id of the model. */
  record VariableView(
      String name, long reads, long writes, Map<String, Long> remote, boolean ownerInferred) {
    static VariableView of(LockReport.Variable v) {
      Map<String, Long> remote = new LinkedHashMap<>();
      v.remote().models().forEach(model -> remote.put(model.id(), v.remote(model)));
      return new VariableView(v.name(), v.reads(), v.writes(), remote, v.ownerInferred());
    }
  }

  static LockView of(Ranked entry) {
    LockReport lock = entry.lock();
    List<Note> findings = entry.findings().stream().map(Note::of).toList();
    LockReport.Rmr rmr = lock.rmr();
    Bins bins = rmr == null ? new Bins(List.of()) : Bins.covering(rmr.dsm(), rmr.cc());
    return new LockView(
        lock.key(),
        lock.counts(),
        lock.kind() == LockReport.Kind.MONITOR,
        entry.hasProblem(),
        findings,
        entry.waitedNanos(),
        Curve.of(lock.waitNanos()),
        Curve.of(lock.holdNanos()),
        bins.labels(),
        rmr == null ? null : spread(rmr.dsm(), bins),
        rmr == null ? null : spread(rmr.cc(), bins),
        lock.variables().stream().map(VariableView::of).toList(),
        lock.handovers(),
        lock.stalls());
  }

  private static @Nullable Spread spread(Histogram rmr, Bins bins) {
    return rmr.getTotalCount() == 0
        ? null
        : new Spread(rmr.getMean(), rmr.getMaxValue(), bins.count(rmr));
  }
}
