package io.rmrscope.page;

import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One lock as the page's scripts read it. What was not measured is null, never zero.
 *
 * @param rmrBins the labels of the bins that the models share
 * @param rmr by the id of the model
 */
record LockView(
    LockReport.Key key,
    LockReport.Counts counts,
    String kind,
    boolean problem,
    List<Note> findings,
    LockReport.Contention waited,
    @Nullable Curve waitNanos,
    @Nullable Curve holdNanos,
    List<String> rmrBins,
    Map<String, Spread> rmr,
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
    Map<Model, Histogram> rmrs = rmr == null ? Map.of() : rmr.byModel();
    Bins bins = Bins.covering(rmrs.values());
    Map<String, Spread> spreads = new LinkedHashMap<>();
    rmrs.forEach(
        (model, values) -> {
          if (values.getTotalCount() > 0) {
            spreads.put(
                model.id(), new Spread(values.getMean(), values.getMaxValue(), bins.count(values)));
          }
        });
    return new LockView(
        lock.key(),
        lock.counts(),
        lock.kind().id(),
        entry.hasProblem(),
        findings,
        entry.waited(),
        Curve.of(Distribution.waits(lock)),
        Curve.of(Distribution.holds(lock)),
        bins.labels(),
        spreads,
        lock.variables().stream().map(VariableView::of).toList(),
        lock.handovers(),
        lock.stalls());
  }
}
