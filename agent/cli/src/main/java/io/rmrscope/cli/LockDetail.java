package io.rmrscope.cli;

import io.rmrscope.command.LockTitle;
import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Finding;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Variable;
import io.rmrscope.report.Model;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One lock under the report's table: its findings, costliest variables and worst stall. */
final class LockDetail {
  private static final String INDENT = "   ";
  private static final int VARIABLES = 5;
  private static final int FRAMES = 8;

  private final LockReport lock;
  private final PrintWriter out;

  LockDetail(LockReport lock, PrintWriter out) {
    this.lock = lock;
    this.out = out;
  }

  void print(int rank, List<Finding> findings) {
    out.println(rank + ". " + LockTitle.of(lock));
    out.println(INDENT + Printable.of(lock.key().type()));
    out.println(INDENT + counts());
    for (Finding finding : findings) {
      out.println();
      Paragraph.print(out, INDENT, finding.headline() + " " + finding.evidence());
      if (finding.kind().problem()) {
        Paragraph.print(out, INDENT + "-> ", finding.advice());
      }
    }
    printVariables();
    lock.stalls().worst().stream()
        .max(Comparator.comparingLong(Stall::nanos))
        .ifPresent(this::printStall);
  }

  private String counts() {
    LockReport.Counts counts = lock.counts();
    List<String> parts = new ArrayList<>(List.of("traced " + Units.count(counts.traced())));
    addUnlessZero(parts, counts.reentries(), "reentries");
    addUnlessZero(parts, counts.failed(), "failed");
    addUnlessZero(parts, counts.bypassed(), "bypassed");
    addUnlessZero(parts, counts.unresolved(), "unresolved");
    addUnlessZero(parts, lock.handovers().local(), "hand-overs within a node");
    addUnlessZero(parts, lock.handovers().remote(), "hand-overs across nodes");
    return String.join("; ", parts);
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
    TextTable table =
        new TextTable()
            .left("VARIABLE")
            .right("READS", "WRITES", "REMOTE dsm", "REMOTE cc")
            .left("");
    lock.variables().stream()
        .sorted(Comparator.comparingDouble((Variable v) -> -v.remote().total()))
        .limit(VARIABLES)
        .forEach(
            v ->
                table.row(
                    v.name(),
                    Units.count(v.reads()),
                    Units.count(v.writes()),
                    Units.count(v.remote(Model.DSM)),
                    Units.count(v.remote(Model.CC)),
                    v.ownerInferred() ? "owner inferred" : ""));
    out.println();
    table.lines().forEach(line -> out.println(INDENT + line));
    printRest(lock.variables().size() - VARIABLES, INDENT);
  }

  private void printStall(Stall stall) {
    out.println();
    out.printf(
        "%sWorst stall: %s, in thread %s%n",
        INDENT, Units.nanos(stall.nanos()), Printable.quote(stall.thread()));
    stall.stack().stream()
        .limit(FRAMES)
        .forEach(frame -> out.println(INDENT + "  at " + Printable.of(frame)));
    printRest(stall.stack().size() - FRAMES, INDENT + "  ");
  }

  private void printRest(int hidden, String indent) {
    if (hidden > 0) {
      out.println(indent + "... and " + hidden + " more");
    }
  }
}
