package io.rmrscope.record;

import io.rmrscope.probe.LockRecorder;
import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Model;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Turns;
import org.jspecify.annotations.Nullable;

/** What an entry has been given since its last slice ended. */
final class OpenSlice {
  Histograms histograms = Histograms.EMPTY;
  long waitedNanos;

  private final HashedCounts byThread = new HashedCounts();
  private final Means means = new Means();
  private long acquisitions;
  private long traced;

  void add(Batch batch) {
    acquisitions += batch.outcomes[LockRecorder.ACQUIRED];
    traced += batch.traced;
    means.addAll(batch.means);
    histograms = histograms.plus(Histograms.of(batch.buckets));
    for (long word : batch.byThread.sorted()) {
      byThread.addIfRoom(HashedCounts.keyOf(word), HashedCounts.countOf(word), Batch.MAX_THREADS);
    }
  }

  boolean isIdle() {
    return acquisitions == 0 && waitedNanos == 0;
  }

  Turns.Sample toTurn(long nanos, boolean knowsAcquisitions) {
    return knowsAcquisitions
        ? new Turns.Sample(
            nanos,
            acquisitions,
            waitedNanos,
            percentile(PassageFigure.WAIT, 99),
            percentile(PassageFigure.HOLD, 50))
        : new Turns.Sample(nanos, null, waitedNanos, null, null);
  }

  private @Nullable Long percentile(PassageFigure figure, double percent) {
    return means.has(figure) ? histograms.get(figure).getValueAtPercentile(percent) : null;
  }

  /** {@code from} and {@code to} are milliseconds since the start. */
  Slice toSlice(long from, long to) {
    long[] holds = histograms.get(PassageFigure.HOLD).getValuesAtPercentiles(50, 90, 99);
    return new Slice(
        from,
        Math.max(1, to - from),
        acquisitions,
        traced,
        ModelCounts.of(
            means.has(PassageFigure.LINE) ? Model.ALL : Model.REQUIRED,
            model -> means.sumOf(PassageFigure.of(model), traced)),
        means.sumOf(PassageFigure.WAIT, traced),
        means.sumOf(PassageFigure.HOLD, traced),
        byThread.size(),
        byThread.evenness(),
        means.has(PassageFigure.HOLD) ? new Percentiles(holds[0], holds[1], holds[2]) : null,
        waitedNanos);
  }
}
