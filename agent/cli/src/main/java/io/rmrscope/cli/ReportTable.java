package io.rmrscope.cli;

import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Findings;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Units;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A report as text: what was measured, a row for each lock, and then the costliest in detail. */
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

  void print(int details) {
    printHeading();
    List<Ranked> locks = Ranked.costliestFirst(report);
    out.println();
    if (locks.isEmpty()) {
      out.println("No lock was seen to be taken.");
    } else {
      printRows(locks);
      printLegend();
    }
    for (int i = 0; i < Math.min(details, locks.size()); i++) {
      out.println();
      new LockDetail(locks.get(i).lock(), out).print(i + 1, locks.get(i).findings());
    }
    printNotices();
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
    labelled(
        "Mode",
        report.mode().equals("exact")
            ? "exact (every passage was traced)"
            : "sampled (acquisitions are estimates; distributions are of the traced passages)");
    labelled("Nodes", describe(report.nodes()));
    if (!report.agent().tracing()) {
      labelled("Fault", "tracing was turned off by a fault in the agent, so figures are partial");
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

  private void printRows(List<Ranked> locks) {
    TextTable table =
        new TextTable()
            .right("#", "ACQUIRED", "WAITED", "dsm MEAN", "P99", "cc MEAN", "P99")
            .right("WAIT P50", "P99", "HOLD P50", "P99", "STALLS")
            .left("FINDING", "LOCK");
    int rank = 0;
    for (Ranked entry : locks) {
      LockReport lock = entry.lock();
      Histogram dsm = lock.rmr() == null ? null : lock.rmr().dsm();
      Histogram cc = lock.rmr() == null ? null : lock.rmr().cc();
      table.row(
          ++rank,
          Units.count(lock.counts().acquisitions()),
          Units.nanos(entry.waitedNanos()),
          figure(dsm, h -> Units.decimal(h.getMean()) + (inferred(lock) ? "*" : "")),
          figure(dsm, h -> Units.count(h.getValueAtPercentile(99))),
          figure(cc, h -> Units.decimal(h.getMean())),
          figure(cc, h -> Units.count(h.getValueAtPercentile(99))),
          time(lock.waitNanos(), 50),
          time(lock.waitNanos(), 99),
          time(lock.holdNanos(), 50),
          time(lock.holdNanos(), 99),
          Units.count(lock.stalls().count()),
          Findings.labels(entry.findings()),
          LockTitle.of(lock));
    }
    out.print(table);
  }

  private void printLegend() {
    out.println();
    labelled(
        "dsm",
        "remote references per acquisition, where an access is remote unless it comes from the"
            + " node of the variable's owner");
    labelled("cc", "the same, where each node has a cache and an access is remote if it misses");
    labelled(
        "WAITED", "the sum of all threads' waits, without those that a free lock could explain");
    labelled("STALLS", "waits of 1 ms or more");
    if (report.locks().stream().anyMatch(ReportTable::inferred)) {
      labelled("*", "some owners were inferred: they are the first threads seen at the variables");
    }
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
    Paragraph.print(out, "%-8s".formatted(label + ":"), text);
  }

  private static boolean inferred(LockReport lock) {
    return lock.variables().stream().anyMatch(LockReport.Variable::ownerInferred);
  }

  private static String time(@Nullable Histogram histogram, double percentile) {
    return figure(histogram, h -> Units.nanos(h.getValueAtPercentile(percentile)));
  }

  private static String figure(@Nullable Histogram histogram, Function<Histogram, String> text) {
    boolean measured = histogram != null && histogram.getTotalCount() > 0;
    return measured ? text.apply(histogram) : Units.UNAVAILABLE;
  }
}
