package io.rmrscope.cli;

import io.rmrscope.command.Paragraph;
import io.rmrscope.findings.Culprit;
import io.rmrscope.report.Blame;
import io.rmrscope.report.Share;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import io.rmrscope.text.Unqualified;
import java.io.PrintWriter;
import java.util.List;

/** A lock's holders, waiters and instances, each with its part of the time waited. */
record BlameDetail(Blame blame, String indent, PrintWriter out) {
  private static final int ROWS = 4;

  /** A method with less gets a line, and no stack. */
  private static final double STACK_SHARE = 0.2;

  private static final int HOLDER_FRAMES = 8;
  private static final int WAITER_FRAMES = 5;

  void print() {
    printShares("Holders", blame.holders(), HOLDER_FRAMES);
    printShares("Waiters", blame.waiters(), WAITER_FRAMES);
    long count = Math.max(blame.instanceCount(), blame.instances().size());
    if (count > 1 && !blame.instances().isEmpty()) {
      out.println();
      out.println(indent + "Instances most waited for, of " + Units.count(count));
      for (Blame.Instance each : blame.instances().stream().limit(ROWS).toList()) {
        Paragraph.print(out, lead("", each.waitedNanos()), each.label());
      }
    }
  }

  private void printShares(String heading, List<Share> shares, int frames) {
    List<Culprit> methods = Culprit.byMethod(shares);
    if (methods.isEmpty()) {
      return;
    }
    out.println();
    out.println(indent + heading);
    for (Culprit method : methods.stream().limit(ROWS).toList()) {
      String lead = lead(method.percent(), method.nanos());
      Paragraph.print(out, lead, describe(method));
      if (method.share() >= STACK_SHARE) {
        StackLines.print(out, " ".repeat(lead.length() + 2), method.largest().stack(), frames);
      }
    }
    if (methods.size() > ROWS) {
      out.println(indent + "  ... and " + (methods.size() - ROWS) + " more");
    }
  }

  private String lead(String percent, long nanos) {
    return "%s%5s %8s  ".formatted(indent, percent, Units.nanos(nanos));
  }

  private static String describe(Culprit method) {
    if (!method.isCode()) {
      return "(" + method.kind().label() + ")";
    }
    String thread = method.thread();
    List<String> via = method.largest().via().stream().map(Unqualified::name).toList();
    return method.text()
        + (thread == null ? "" : ", thread " + Printable.quote(thread))
        + (via.isEmpty() ? "" : ", through " + String.join(" and ", via));
  }
}
