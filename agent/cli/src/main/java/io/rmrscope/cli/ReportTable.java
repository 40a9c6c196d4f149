package io.rmrscope.cli;

import io.rmrscope.command.Paragraph;
import io.rmrscope.findings.Hangs;
import io.rmrscope.findings.Ranked;
import io.rmrscope.findings.Summary;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LineModel;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** A report as text: its hangs and verdict, a row for each lock, and the costliest in detail. */
final class ReportTable {
  private final Report report;
  private final PrintWriter out;

  ReportTable(Report report, PrintWriter out) {
    this.report = report;
    this.out = out;
  }

  static List<LockReport> costliestFirst(Report report) {
    return Ranked.costliestFirst(report).stream().map(Ranked::lock).toList();
  }

  /** A {@code wide} table has every figure, and so says first how they were counted. */
  void print(int details, boolean wide) {
    List<Ranked> locks = Ranked.costliestFirst(report);
    printHeading();
    if (wide) {
      printMethod();
    }
    for (Hang hang : Hangs.of(report)) {
      out.println();
      HangDetail.print(hang, out);
    }
    printSummary(Summary.of(report, locks));
    if (!locks.isEmpty()) {
      out.println();
      if (wide) {
        printEveryFigure(locks);
      } else {
        CulpritRows.print(locks, out);
      }
    }
    for (int i = 0; i < Math.min(details, locks.size()); i++) {
      out.println();
      new LockDetail(locks.get(i), out).print(i + 1);
    }
    if (!wide) {
      out.println();
      printMethod();
    }
    printNotices();
  }

  private void printSummary(Summary summary) {
    out.println();
    out.println(summary.verdict());
    String lead = summary.lead();
    if (lead != null) {
      Paragraph.print(out, "", lead);
    }
    if (!report.turns().isEmpty()) {
      Paragraph.print(
          out,
          "",
          "Algorithms took turns, and each entry has only its own. To learn which is best, give this report to compare.");
    }
    summary.blindSpots().forEach(spot -> Paragraph.print(out, "Blind spot: ", spot));
  }

  private void printEveryFigure(List<Ranked> locks) {
    LockRows rows = new LockRows(report.models(), locks);
    out.print(rows.table());
    out.println();
    rows.legend().forEach(this::labelled);
  }

  private void printHeading() {
    Report.Run run = report.run();
    List<String> facts = new ArrayList<>();
    if (run.startMillis() > 0) {
      Instant start = Instant.ofEpochMilli(run.startMillis()).truncatedTo(ChronoUnit.SECONDS);
      facts.add(Units.nanos(run.durationMillis() * 1e6) + " from " + start);
      facts.add(run.pid() == 0 ? "merged" : "pid " + run.pid());
      facts.add(run.cpus() + " CPUs");
      facts.add(run.jvm());
      labelled("Run", String.join(", ", facts));
    }
    if (report.arm() != null) {
      labelled("Arm", report.arm());
    }
    if (!report.agent().tracing()) {
      labelled("Fault", "tracing was turned off by a fault in the agent, so figures are partial");
    }
  }

  private void printMethod() {
    labelled(
        "Mode",
        switch (report.mode()) {
          case "exact" -> "exact (every passage was traced)";
          case "contention" -> "contention (only the acquires that had to wait were seen)";
          default ->
              "sampled (acquisitions and distributions are estimated from the traced passages)";
        });
    labelled("Nodes", describe(report.nodes()));
    LineModel line = report.nodes().line();
    if (line != null) {
      labelled("Lines", line.describe());
    }
  }

  private static String describe(Report.Nodes nodes) {
    String meaning =
        switch (nodes.kind()) {
          case "numa" -> "NUMA nodes";
          case "cache" -> "last-level caches";
          case "manual" -> "sets of CPUs listed by hand";
          default -> "each thread is its own node";
        };
    String count = nodes.count() == 0 ? "" : ": " + nodes.count();
    String note = nodes.note();
    if (note != null && note.endsWith(meaning)) {
      return nodes.kind() + " (" + note + ")";
    }
    return nodes.kind() + " (" + meaning + count + ")" + (note == null ? "" : "; " + note);
  }

  private void printNotices() {
    Report.AgentState agent = report.agent();
    List<String> notices = new ArrayList<>(agent.notices());
    agent.dropped().entrySet().stream()
        .filter(limit -> limit.getValue() > 0)
        .map(
            limit ->
                "Over the limit on %s: %s".formatted(limit.getKey(), Units.count(limit.getValue())))
        .forEach(notices::add);
    if (agent.errors() > 0) {
      notices.add("Errors in the agent: " + Units.count(agent.errors()));
    }
    long unresolved = report.locks().stream().filter(l -> l.counts().unresolved() > 0).count();
    if (unresolved > 0) {
      notices.add("Locks with unresolved accesses, whose RMRs may be too low: " + unresolved);
    }
    Report.ProbeCost cost = agent.probeCost();
    if (cost != null) {
      notices.add(
          "The probes add about %s to a traced wait and %s to a traced hold."
              .formatted(Units.nanos(cost.waitNanos()), Units.nanos(cost.holdNanos())));
    }
    if (!notices.isEmpty()) {
      out.println();
      out.println("Notices");
      notices.forEach(notice -> Paragraph.print(out, "  - ", notice));
    }
  }

  private void labelled(String label, String text) {
    Paragraph.print(out, "%-7s ".formatted(label + ":"), text);
  }
}
