package io.rmrscope.cli;

import io.rmrscope.command.Paragraph;
import io.rmrscope.findings.Hangs;
import io.rmrscope.report.Hang;
import io.rmrscope.report.Hang.HungThread;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A hang above the report's table: its holders with their stacks, and then its waiters. */
final class HangDetail {
  private static final String INDENT = "   ";
  private static final int GROUPS = 6;
  private static final int FRAMES = 4;

  private HangDetail() {}

  static void print(Hang hang, PrintWriter out) {
    Paragraph.print(out, "", Hangs.headline(hang));
    Map<List<Object>, List<HungThread>> alike = new LinkedHashMap<>();
    for (HungThread thread : hang.threads()) {
      List<Object> place =
          List.of(thread.holds(), Objects.toString(thread.waitsFor()), thread.stack());
      alike.computeIfAbsent(place, key -> new ArrayList<>()).add(thread);
    }
    alike.values().stream().limit(GROUPS).forEach(group -> print(group, out));
    int rest = alike.values().stream().skip(GROUPS).mapToInt(List::size).sum();
    if (rest > 0) {
      out.println(INDENT + "... and " + rest + " more, which --json lists");
    }
  }

  private static void print(List<HungThread> group, PrintWriter out) {
    HungThread thread = group.get(0);
    String others = group.size() == 1 ? "" : ", like " + (group.size() - 1) + " more";
    Paragraph.print(out, INDENT, Hangs.describe(thread) + others);
    if (!thread.holds().isEmpty()) {
      StackLines.print(out, INDENT + "  ", thread.stack(), FRAMES);
    }
  }
}
