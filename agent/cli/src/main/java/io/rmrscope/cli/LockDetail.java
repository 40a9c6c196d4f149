package io.rmrscope.cli;

import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Marks;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Ranked;
import io.rmrscope.report.Blame;
import io.rmrscope.report.Distribution;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One lock under the report's table: its findings, its blame and its costliest variables. */
final class LockDetail {
  private static final String INDENT = "   ";
  private static final int VARIABLES = 5;
  private static final int FRAMES = 8;

  private final Ranked entry;
  private final LockReport lock;
  private final PrintWriter out;

  LockDetail(Ranked entry, PrintWriter out) {
    this.entry = entry;
    this.lock = entry.lock();
    this.out = out;
  }

  void print(int rank) {
    out.println(rank + ". " + LockTitle.plain(lock));
    out.println(INDENT + Printable.of(lock.key().type()));
    Paragraph.print(out, INDENT, counts());
    printWaited(entry.waited());
    if (lock.kind() == LockReport.Kind.LOCK && !lock.seesOnlyContended()) {
      printUncertain();
    }
    printFindings();
    Blame blame = lock.blame();
    if (blame != null) {
      new BlameDetail(blame, INDENT, out).print();
    }
    printVariables();
    lock.stalls().worst().stream()
        .max(Comparator.comparingLong(Stall::nanos))
        .ifPresent(this::printStall);
  }

  private void printFindings() {
    Set<String> advised = new HashSet<>();
    for (Finding finding : entry.findings()) {
      out.println();
      Paragraph.print(out, INDENT, finding.headline() + " " + finding.evidence());
      if (finding.kind().problem() && advised.add(finding.advice())) {
        Paragraph.print(out, INDENT + "-> ", finding.advice());
      }
    }
  }

  private String counts() {
    LockReport.Counts counts = lock.counts();
    String taken = lock.seesOnlyContended() ? "found busy " : "acquired ";
    List<String> parts = new ArrayList<>(List.of(taken + Units.count(counts.acquisitions())));
    addUnlessZero(parts, counts.traced(), "traced");
    addUnlessZero(parts, counts.reentries(), "reentries");
    addUnlessZero(parts, counts.failed(), "failed");
    addUnlessZero(parts, counts.bypassed(), "bypassed");
    addUnlessZero(parts, counts.unresolved(), "unresolved");
    addUnlessZero(parts, lock.handovers().local(), "hand-overs within a node");
    addUnlessZero(parts, lock.handovers().remote(), "hand-overs across nodes");
    return String.join("; ", parts);
  }

  private void printWaited(Contention waited) {
    List<String> parts = new ArrayList<>(List.of("waited " + Marks.waited(waited)));
    if (waited.wakingNanos() > 0) {
      parts.add(Units.nanos(waited.wakingNanos()) + " of that to wake after a release");
    }
    if (waited.waitingThreads() > 0) {
      parts.add(
          "%s waiting now, the longest for %s"
              .formatted(
                  Units.counted(waited.waitingThreads(), "thread"),
                  Units.nanos(waited.longestOpenNanos())));
    }
    Paragraph.print(out, INDENT, String.join("; ", parts));
  }

  /** Of the percentiles in the table. RMRs rest on the same passages as holds. */
  private void printUncertain() {
    List<String> parts = new ArrayList<>();
    addIfUncertain(parts, Distribution.waits(lock), "waits");
    addIfUncertain(parts, Distribution.holds(lock), "holds and RMRs");
    if (!parts.isEmpty()) {
      Paragraph.print(
          out,
          INDENT,
          "too few traced (in effect %s) to know %s"
              .formatted(Units.count(lock.samples()), String.join(", or ", parts)));
    }
  }

  private static void addIfUncertain(
      List<String> parts, @Nullable Distribution values, String what) {
    if (values != null && !values.isEmpty() && !values.knows(99)) {
      parts.add((values.knows(50) ? "p99 of " : "p50 and p99 of ") + what);
    }
  }

  private static void addUnlessZero(List<String> parts, long count, String what) {
    if (count > 0) {
      parts.add(what + " " + Units.count(count));
    }
  }

  private void printVariables() {
    if (lock.variables().isEmpty()) {
      return;
    }
    List<Model> models = lock.variables().get(0).remote().models();
    TextTable table = new TextTable().left("VARIABLE").right("READS", "WRITES");
    models.forEach(model -> table.right("REMOTE " + model.id()));
    table.left("");
    lock.variables().stream()
        .sorted(Comparator.comparingDouble((Variable v) -> -v.remote().total()))
        .limit(VARIABLES)
        .forEach(variable -> table.row(cells(variable, models).toArray()));
    out.println();
    Paragraph.print(out, INDENT, "Remote memory references per acquisition: " + means(models));
    Transfers transfers = lock.transfers();
    if (transfers != null) {
      Paragraph.print(
          out,
          INDENT,
          "Moving cache lines takes about %s per acquisition, %s of it for false sharing."
              .formatted(
                  Units.nanos(transfers.nanos()), Units.nanos(transfers.falseSharingNanos())));
    }
    table.fit("VARIABLE", Paragraph.WIDTH - INDENT.length());
    table.lines().forEach(line -> out.println(INDENT + line));
    if (lock.variables().size() > VARIABLES) {
      out.println(INDENT + "... and " + (lock.variables().size() - VARIABLES) + " more");
    }
  }

  private String means(List<Model> models) {
    return models.stream()
        .map(model -> model.id() + " " + Marks.mean(lock.rmr(model)))
        .collect(Collectors.joining(", "));
  }

  private static List<String> cells(Variable v, List<Model> models) {
    List<String> cells =
        new ArrayList<>(List.of(v.name(), Units.count(v.reads()), Units.count(v.writes())));
    models.forEach(model -> cells.add(Units.count(v.remote(model))));
    cells.add(v.ownerInferred() ? "owner inferred" : "");
    return cells;
  }

  private void printStall(Stall stall) {
    out.println();
    out.printf(
        "%sWorst stall: %s, in thread %s%n",
        INDENT, Units.nanos(stall.nanos()), Printable.quote(stall.thread()));
    StackLines.print(out, INDENT + "  ", stall.stack(), FRAMES);
  }
}
