package io.rmrscope.stretch;

import io.rmrscope.export.ReportCsv;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import java.io.IOException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** A stretch of a run in the usual columns, of which those that the timeline lacks are empty. */
public final class StretchCsv {
  private StretchCsv() {}

  public static void write(Stretch stretch, Report clipped, Appendable out) throws IOException {
    List<StretchFigures> rows = stretch.figures(clipped);
    IdentityHashMap<LockReport, Map<String, Object>> figures = new IdentityHashMap<>();
    rows.forEach(row -> figures.put(row.lock(), cells(row)));
    ReportCsv.write(
        clipped,
        rows.stream().map(StretchFigures::lock).toList(),
        lock -> figures.getOrDefault(lock, Map.of()),
        out);
  }

  private static Map<String, Object> cells(StretchFigures row) {
    Map<String, Object> cells = new HashMap<>();
    if (!row.lock().counts().contendedOnly()) {
      cells.put("acquisitions", row.acquisitions());
    }
    cells.put("traced", row.traced());
    cells.put("waited_nanos", row.waitedNanos());
    cells.put("waited_estimated", row.waitedEstimated());
    cells.put("wait_nanos_mean", row.meanWaitNanos());
    cells.put("hold_nanos_mean", row.meanHoldNanos());
    Model.ALL.forEach(model -> cells.put("rmr_" + model.id() + "_mean", row.meanRmrs(model)));
    return cells;
  }
}
