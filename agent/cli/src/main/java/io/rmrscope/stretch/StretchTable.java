package io.rmrscope.stretch;

import io.rmrscope.command.Cells;
import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Marks;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A stretch of a run as text. */
public final class StretchTable {
  private static final int ROWS = 15;
  private static final int CULPRITS = 3;

  private StretchTable() {}

  /** A {@code wide} table has every lock, with its name in full. */
  public static void print(Stretch stretch, Report clipped, boolean wide, PrintWriter out) {
    List<StretchFigures> all = stretch.figures(clipped);
    out.printf(
        "Stretch: %s (mode=%s, nodes=%s)%n%n",
        stretch.describe(), clipped.mode(), clipped.nodes().kind());
    List<StretchFigures> shown = wide ? all : all.subList(0, Math.min(ROWS, all.size()));
    if (all.isEmpty()) {
      out.println("No lock was used in this stretch.");
    } else {
      TextTable table = table(shown, clipped.models());
      out.print(wide ? table : table.fit("LOCK", Paragraph.WIDTH));
      if (shown.size() < all.size()) {
        out.println("... and " + Units.count(all.size() - shown.size()) + " more: see --wide");
      }
      printExcuses(shown, out);
      printCulprits(shown, out);
      out.println();
      Paragraph.print(
          out,
          "",
          "WAITED adds up the time of all threads that were kept out"
              + (shown.stream().anyMatch(StretchFigures::waitedEstimated)
                  ? "; ~ marks an estimate."
                  : ".")
              + " WAIT, HOLD and the remote references are means for one acquisition. Percentiles"
              + " and stacks are kept only for the whole run.");
    }
    stretch.notices().forEach(notice -> Paragraph.print(out, "", notice));
    if (!clipped.agent().tracing()) {
      out.println("Tracing was turned off by a fault in the agent, so figures are partial.");
    }
  }

  private static TextTable table(List<StretchFigures> rows, List<Model> models) {
    TextTable table =
        new TextTable().right("#").left("LOCK").right("WAITED", "ACQUIRED", "WAIT", "HOLD");
    models.forEach(model -> table.right(model.id()));
    List<String> titles = LockTitle.brief(rows.stream().map(StretchFigures::lock).toList());
    for (int i = 0; i < rows.size(); i++) {
      StretchFigures row = rows.get(i);
      boolean contendedOnly = row.lock().seesOnlyContended();
      List<Object> cells = new ArrayList<>(List.of(i + 1, titles.get(i)));
      cells.add((row.waitedEstimated() ? Marks.ESTIMATE : "") + Units.nanos(row.waitedNanos()));
      cells.add(contendedOnly ? Units.UNAVAILABLE : Units.count(row.acquisitions()));
      cells.add(contendedOnly ? Units.UNAVAILABLE : Units.nanos(row.meanWaitNanos()));
      cells.add(Units.nanos(row.meanHoldNanos()));
      models.forEach(model -> cells.add(Units.decimal(row.meanRmrs(model))));
      table.row(cells.toArray());
    }
    return table;
  }

  private static void printExcuses(List<StretchFigures> rows, PrintWriter out) {
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).isExcused()) {
        out.printf("%d is no problem: %s.%n", i + 1, rows.get(i).finding().label());
      }
    }
  }

  private static void printCulprits(List<StretchFigures> rows, PrintWriter out) {
    TextTable table = new TextTable().right("").left("");
    for (int i = 0; i < Math.min(CULPRITS, rows.size()); i++) {
      StretchFigures row = rows.get(i);
      String culprit = Cells.culprit(row.lock());
      if (row.hasNearlyAllWaiting() && !row.isExcused() && !culprit.isEmpty()) {
        table.row(i + 1, culprit);
      }
    }
    if (!table.lines().isEmpty()) {
      out.println();
      out.println(
          "Where the holder was, for locks that did nearly all their waiting in this stretch:");
      out.print(table);
    }
  }
}
