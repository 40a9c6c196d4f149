package io.rmrscope.bench;

import io.rmrscope.command.TextTable;
import io.rmrscope.page.Html;
import io.rmrscope.report.Model;
import io.rmrscope.report.Units;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A finished benchmark as a table, as CSV and as a page. */
record Outcome(String machine, int cores, String nodes, String method, List<Row> rows) {

  /** What {@code bench.js} draws. */
  record View(Outcome outcome, List<Fastest> fastest) {}

  void print(PrintWriter out) {
    TextTable table =
        new TextTable().left("ALGORITHM").right("STEPS", "THREADS ", "TIME", "MIN", "MAX");
    for (Model model : Row.MODELS) {
      table.right(model.name(), model.name() + " MAX");
    }
    for (Row row : rows) {
      List<Object> cells =
          new ArrayList<>(
              List.of(
                  row.algorithm(),
                  row.steps(),
                  row.threads() + (oversubscribed(row) ? "*" : " "),
                  Units.nanos(row.nanos()),
                  Units.nanos(row.nanosMin()),
                  Units.nanos(row.nanosMax())));
      row.rmrs()
          .forEach(
              rmrs ->
                  Collections.addAll(cells, Units.decimal(rmrs.mean()), Units.count(rmrs.max())));
      table.row(cells.toArray());
    }
    out.println(machine);
    out.println();
    out.println(table);
    TextTable winners = new TextTable().right("STEPS", "THREADS ").left("FASTEST");
    for (Fastest point : Fastest.allOf(rows)) {
      winners.row(
          point.steps(), point.threads() + (point.threads() > cores ? "*" : " "), point.text());
    }
    if (rows.stream().map(Row::algorithm).distinct().count() > 1) {
      out.println(winners);
    }
    out.println(method);
    if (rows.stream().anyMatch(this::oversubscribed)) {
      out.println("* Threads outnumber cores, so the row shows the scheduler as much as the lock.");
    }
  }

  String csv() throws IOException {
    StringBuilder text = new StringBuilder();
    try (CSVPrinter csv = new CSVPrinter(text, CSVFormat.DEFAULT)) {
      List<String> headings =
          new ArrayList<>(
              List.of(
                  "algorithm",
                  "steps",
                  "threads",
                  "cores",
                  "oversubscribed",
                  "nanos",
                  "nanos_min",
                  "nanos_max",
                  "nodes",
                  "traced"));
      Row.MODELS.forEach(m -> Collections.addAll(headings, m.id() + "_mean", m.id() + "_max"));
      csv.printRecord(headings);
      for (Row row : rows) {
        List<Object> cells =
            new ArrayList<>(
                List.of(
                    row.algorithm(),
                    row.steps(),
                    row.threads(),
                    cores,
                    oversubscribed(row),
                    decimal(row.nanos()),
                    decimal(row.nanosMin()),
                    decimal(row.nanosMax()),
                    nodes,
                    row.passages()));
        row.rmrs().forEach(rmrs -> Collections.addAll(cells, decimal(rmrs.mean()), rmrs.max()));
        csv.printRecord(cells);
      }
    }
    return text.toString();
  }

  String html() {
    return Html.page(
        "rmrscope bench",
        Html.resource(Outcome.class, "bench.html"),
        new View(this, Fastest.allOf(rows)),
        Html.resource(Outcome.class, "bench.js"));
  }

  private boolean oversubscribed(Row row) {
    return row.threads() > cores;
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }
}
