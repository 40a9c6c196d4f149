package io.rmrscope.cli;

import io.rmrscope.command.Cells;
import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Marks;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Units;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** The default table of {@code report}: each lock, the time waited for it, and who held it. */
final class CulpritRows {
  /** Locks without a problem fill the table up to this. */
  private static final int ROWS = 15;

  /** Locks that no one waited for fill it up to this. */
  private static final int IDLE_ROWS = 8;

  private CulpritRows() {}

  static void print(List<Ranked> locks, PrintWriter out) {
    List<Ranked> shown = new ArrayList<>();
    List<Integer> ranks = new ArrayList<>();
    for (int i = 0; i < locks.size(); i++) {
      Ranked entry = locks.get(i);
      int rows = entry.waited().waitedNanos() > 0 ? ROWS : IDLE_ROWS;
      if (entry.hasProblem() || shown.size() < rows) {
        shown.add(entry);
        ranks.add(i + 1);
      }
    }
    List<LockReport> entries = shown.stream().map(Ranked::lock).toList();
    boolean blamed = entries.stream().anyMatch(lock -> !Cells.culprit(lock).isEmpty());
    TextTable table = new TextTable().right("#").left("LOCK").right("WAITED");
    boolean traffic =
        shown.stream()
            .anyMatch(e -> e.hasProblem() && e.lostNanos() > (double) e.waited().waitedNanos());
    if (traffic) {
      table.right("TRAFFIC");
    }
    if (blamed) {
      table.left("CULPRIT");
    }
    table.left("FINDING");
    List<String> titles = LockTitle.brief(entries);
    for (int i = 0; i < shown.size(); i++) {
      Ranked entry = shown.get(i);
      List<Object> cells =
          new ArrayList<>(List.of(ranks.get(i), titles.get(i), Marks.waited(entry.waited())));
      if (traffic) {
        LockReport lock = entry.lock();
        cells.add(Units.nanos(lock.transfers() == null ? Double.NaN : Transfers.totalNanos(lock)));
      }
      if (blamed) {
        cells.add(Cells.culprit(entry.lock()));
      }
      boolean clean = entry.findings().get(0).kind() == Finding.Kind.NOTHING_TO_FIX;
      cells.add(clean ? "none" : Cells.finding(entry.findings()));
      table.row(cells.toArray());
    }
    out.print(table.fit("LOCK", Paragraph.WIDTH));
    if (shown.size() < locks.size()) {
      out.println("... and " + Units.count(locks.size() - shown.size()) + " more with no problem");
    }
    out.println();
    Paragraph.print(
        out,
        "",
        "WAITED adds up the time of all threads that were kept out"
            + (shown.stream().anyMatch(e -> e.waited().estimated())
                ? "; ~ marks an estimate."
                : ".")
            + (traffic ? " TRAFFIC is the estimated time spent moving cache lines." : "")
            + (blamed ? " CULPRIT is where the holder was for that share of it." : "")
            + " --wide shows every lock and figure.");
  }
}
