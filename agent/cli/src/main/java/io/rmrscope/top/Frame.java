package io.rmrscope.top;

import io.rmrscope.command.Cells;
import io.rmrscope.command.Fit;
import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Marks;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Findings;
import io.rmrscope.findings.Hangs;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** One refresh of {@code top}, as lines of printable text. */
final class Frame {
  private static final int MIN_NAME_WIDTH = 28;
  private static final int HANGS = 3;

  private final Report report;
  private final String period;
  private final Column sort;
  private final List<Row> rows;

  private record Row(
      String name, Map<Column, Column.Cell> cells, String culprit, List<Finding> findings) {
    Finding.Kind kind() {
      return findings.get(0).kind();
    }

    /** Under the default sort, hangs come first and idle workers last. */
    int group(Column sort) {
      return !sort.equals(Column.WAITERS) ? 0 : kind().hang() ? 1 : kind().excuse() ? -1 : 0;
    }

    Column.Cell cell(Column column) {
      return Objects.requireNonNull(cells.get(column));
    }

    /** What was not measured sorts below zero. */
    double rank(Column column) {
      double value = cell(column).value();
      return Double.isNaN(value) ? -1 : value;
    }
  }

  /** Shows the locks that were used in {@code report}, which covers the whole run or its end. */
  Frame(Report report, boolean wholeRun, Column sort) {
    this.report = report;
    this.period = (wholeRun ? "all " : "last ") + Units.nanos(report.run().durationMillis() * 1e6);
    this.sort = sort;
    this.rows =
        report.locks().stream()
            .filter(Frame::used)
            .map(lock -> row(report, lock))
            .sorted(
                Comparator.<Row>comparingInt(row -> row.group(sort))
                    .thenComparingDouble(row -> row.rank(sort))
                    .thenComparingDouble(row -> row.rank(Column.RATE))
                    .reversed())
            .toList();
  }

  /** At most {@code height} lines. Names and columns give way so that the table fits. */
  List<String> lines(int width, int height) {
    List<String> lines = new ArrayList<>(List.of(Printable.of(title())));
    if (!report.agent().tracing()) {
      lines.add("A fault turned tracing off: these figures no longer move.");
    }
    lines.addAll(hangs(width));
    lines.add("");
    if (rows.isEmpty()) {
      lines.add("No lock was seen in this time.");
      lines.addAll(blindSpots(width));
    } else {
      List<String> advice = advice(width);
      if (advice.size() > height / 2) {
        advice = List.of();
      }
      List<String> marks = marks();
      int room = Math.max(1, height - lines.size() - 1 - marks.size() - advice.size());
      lines.addAll(table(rows.subList(0, Math.min(room, rows.size())), width));
      lines.addAll(marks);
      lines.addAll(advice);
    }
    return lines.subList(0, Math.min(height, lines.size()));
  }

  private String title() {
    return "%s, pid %s%s, %s, nodes=%s, %s of %s locks in use"
        .formatted(
            period,
            report.run().pid(),
            report.arm() == null ? "" : ", arm " + report.arm(),
            report.mode(),
            report.nodes().kind(),
            rows.size(),
            report.locks().size());
  }

  private List<String> hangs(int width) {
    List<Hang> hangs = Hangs.of(report);
    List<String> lines = new ArrayList<>();
    hangs.stream()
        .limit(HANGS)
        .forEach(hang -> lines.addAll(Paragraph.lines("! ", Hangs.headline(hang), width)));
    if (hangs.size() > HANGS) {
      lines.add("! ... and " + (hangs.size() - HANGS) + " more, which `report` shows");
    }
    return lines;
  }

  private List<String> table(List<Row> shown, int width) {
    List<Column> columns = new ArrayList<>(Column.ALL);
    boolean blamed = shown.stream().anyMatch(row -> !row.culprit().isEmpty());
    int longestName = shown.stream().mapToInt(row -> TextTable.width(row.name())).max().orElse(0);
    int spare = Math.max(0, longestName - MIN_NAME_WIDTH);
    while (widthOf(table(shown, columns, blamed, true)) - spare > width && columns.size() > 1) {
      int last = columns.size() - 1;
      columns.remove(columns.get(last).equals(sort) ? last - 1 : last);
    }
    // Where it is this tight the finding goes: the worst one is spelt out below.
    boolean labelled = !blamed || widthOf(table(shown, columns, true, true)) - spare <= width;
    return table(shown, columns, blamed, labelled).fit("LOCK", width).lines();
  }

  private static int widthOf(TextTable table) {
    return table.lines().stream().mapToInt(TextTable::width).max().orElse(0);
  }

  private TextTable table(List<Row> shown, List<Column> columns, boolean blamed, boolean labelled) {
    TextTable table = new TextTable().left("LOCK");
    columns.forEach(column -> table.right((column.equals(sort) ? "*" : "") + column.heading()));
    if (blamed) {
      table.left("CULPRIT");
    }
    if (labelled) {
      table.left("FINDING");
    }
    for (Row row : shown) {
      List<String> cells = new ArrayList<>(List.of(row.name()));
      columns.forEach(column -> cells.add(row.cell(column).text()));
      if (blamed) {
        cells.add(row.culprit());
      }
      if (labelled) {
        cells.add(Cells.finding(row.findings()));
      }
      table.row(cells.toArray());
    }
    return table;
  }

  /** A line that explains the marks, if some figure has one. */
  private List<String> marks() {
    boolean marked =
        rows.stream()
            .flatMap(row -> row.cells().values().stream().map(Column.Cell::text))
            .anyMatch(text -> text.startsWith(Marks.ESTIMATE) || text.endsWith(Marks.UNCERTAIN));
    return marked
        ? List.of(Marks.ESTIMATE + " an estimate   " + Marks.UNCERTAIN + " too few traced to know")
        : List.of();
  }

  /** The findings of the highest lock that has a problem, or else what the agent cannot see. */
  private List<String> advice(int width) {
    for (Row row : rows) {
      if (row.kind().problem()) {
        List<String> lines = new ArrayList<>(List.of("", Fit.name(row.name(), width)));
        Set<String> advised = new HashSet<>();
        for (Finding f : row.findings()) {
          String advice = advised.add(f.advice()) ? " " + f.advice() : "";
          String text = f.headline() + " " + f.evidence() + advice;
          lines.addAll(Paragraph.lines("  ", text, width));
        }
        return lines;
      }
    }
    return blindSpots(width);
  }

  private List<String> blindSpots(int width) {
    return Objects.requireNonNullElse(report.blindSpots(), List.<String>of()).stream()
        .flatMap(spot -> Paragraph.lines("Blind spot: ", spot, width).stream())
        .toList();
  }

  private static boolean used(LockReport lock) {
    LockReport.Counts counts = lock.counts();
    Contention waited = lock.contention();
    return counts.acquisitions() + counts.failed() + counts.bypassed() + lock.stalls().count() > 0
        || (waited != null && (waited.waitedNanos() > 0 || waited.waitingThreads() > 0));
  }

  private static Row row(Report report, LockReport lock) {
    Map<Column, Column.Cell> cells = new HashMap<>();
    Column.ALL.forEach(column -> cells.put(column, column.cell().apply(report, lock)));
    return new Row(LockTitle.of(lock), cells, Cells.culprit(lock), Findings.of(report, lock));
  }
}
