package io.rmrscope.page;

import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Transfers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One lock as the page's scripts read it. What was not measured is null, never zero.
 *
 * @param prefix the start of the name, which can be left out where there is little room
 * @param timeline time waited in each step of the report's {@link Timeline}
 * @param rmrBins the labels of the bins that the models share
 * @param rmr by the id of the model
 */
record LockView(
    LockReport.Key key,
    String prefix,
    List<String> aliases,
    LockReport.Counts counts,
    String kind,
    boolean problem,
    List<Note> findings,
    LockReport.Contention waited,
    @Nullable BlameView blame,
    @Nullable List<Long> timeline,
    @Nullable Curve waitNanos,
    @Nullable Curve holdNanos,
    List<String> rmrBins,
    Map<String, Spread> rmr,
    @Nullable Transfers transfers,
    List<VariableView> variables,
    LockReport.Handovers handovers,
    StallsView stalls) {

  /** A finding, with its kind spelt out. */
  record Note(
      String label,
      boolean problem,
      boolean excuse,
      String headline,
      String evidence,
      String advice) {
    static Note of(Finding f) {
      return new Note(
          f.kind().label(),
          f.kind().problem(),
          f.kind().excuse(),
          Prose.of(f.headline()),
          Prose.of(f.evidence()),
          Prose.of(f.advice()));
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

  record StallsView(long count, long maxNanos, List<StallView> worst) {
    static StallsView of(LockReport.Stalls stalls, FrameTable frames) {
      return new StallsView(
          stalls.count(),
          stalls.maxNanos(),
          stalls.worst().stream()
              .map(s -> new StallView(s.nanos(), s.atMillis(), s.thread(), frames.stack(s.stack())))
              .toList());
    }
  }

  record StallView(long nanos, long atMillis, String thread, FrameTable.Stack stack) {}

  static LockView of(Ranked entry, String prefix, Timeline timeline, FrameTable frames) {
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
        prefix,
        lock.aliases(),
        lock.counts(),
        lock.kind().id(),
        entry.hasProblem(),
        findings,
        entry.waited(),
        lock.blame() == null ? null : BlameView.of(lock.blame(), frames),
        timeline.waited(lock),
        waits(entry),
        Curve.of(Distribution.holds(lock)),
        bins.labels(),
        spreads,
        lock.transfers(),
        lock.variables().stream().map(VariableView::of).toList(),
        lock.handovers(),
        StallsView.of(lock.stalls(), frames));
  }

  /** The longest wait is the one that findings quote: it may be untraced, failed or still open. */
  private static @Nullable Curve waits(Ranked entry) {
    Curve curve = Curve.of(Distribution.waits(entry.lock()));
    LockReport.Stalls stalls = entry.lock().stalls();
    return curve == null || stalls.count() == 0
        ? curve
        : curve.withMax(Math.max(stalls.maxNanos(), entry.waited().longestOpenNanos()));
  }
}
