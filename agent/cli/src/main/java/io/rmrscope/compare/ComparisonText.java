package io.rmrscope.compare;

import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.compare.Comparison.Lock;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Comparisons for a terminal. */
final class ComparisonText {
  /** Up to this many locks get their tables and conclusions unasked. */
  private static final int FEW = 3;

  /** The rows of the ranking that are explained. */
  private static final int EXPLAINED = 4;

  private final PrintWriter out;
  private final boolean everyTable;

  ComparisonText(PrintWriter out, boolean everyTable) {
    this.out = out;
    this.everyTable = everyTable;
  }

  void print(List<Comparison> comparisons) {
    boolean tables = false;
    for (Comparison comparison : comparisons) {
      tables |= print(comparison);
      out.println();
    }
    if (tables) {
      Wording.legend(comparisons.get(0)).forEach(line -> Paragraph.print(out, "", line));
    } else {
      out.println(
          "1 s/s is one thread waiting all the time. --lock TEXT or --all shows every metric.");
    }
    boolean shown = tables;
    comparisons.stream()
        .flatMap(comparison -> comparison.notes().stream())
        .distinct()
        .filter(note -> shown || !note.startsWith(Caveats.WARM_UP))
        .forEach(note -> Paragraph.print(out, "Note: ", note));
  }

  /** Returns whether it printed any lock's table. */
  private boolean print(Comparison comparison) {
    out.println(Printable.of(Wording.sides(comparison)));
    List<Lock> swapped = Overview.swapped(comparison);
    List<Lock> busy = comparison.locks().stream().filter(lock -> !lock.quiet()).toList();
    boolean whole = everyTable || comparison.allLocks().size() <= FEW;
    List<Lock> tabled = whole ? busy : swapped.stream().limit(FEW).toList();
    if (swapped.isEmpty() || tabled.size() < comparison.allLocks().size()) {
      printOverview(Overview.of(comparison));
    }
    if (!whole && tabled.isEmpty() && comparison.load().isEmpty()) {
      return false;
    }
    printTables(comparison, tabled);
    if (whole) {
      printNames(
          "With not enough data (under " + Rules.MIN_PASSAGES + " passages in every run)",
          comparison.locks().stream().filter(Lock::quiet).toList());
      printNames("Only in A", comparison.onlyA());
      printNames("Only in B", comparison.onlyB());
      out.println();
      out.println(
          comparison.locks().isEmpty() ? "No lock is on both sides." : Wording.tally(comparison));
    }
    return true;
  }

  private void printOverview(Overview overview) {
    out.println();
    out.println(overview.heading());
    List<Lock> ranked = overview.ranked();
    if (!ranked.isEmpty()) {
      List<String> headings = Overview.HEADINGS;
      TextTable table =
          new TextTable()
              .left(headings.get(0))
              .right(headings.subList(1, 4).toArray(String[]::new))
              .left(headings.get(4));
      ranked.forEach(lock -> table.row(Overview.cells(lock).toArray()));
      Iterator<String> lines = table.fit(headings.get(0), Paragraph.WIDTH - 2).lines().iterator();
      out.println("  " + lines.next());
      for (int row = 0; row < ranked.size(); row++) {
        out.println("  " + lines.next());
        List<String> why = Overview.explanation(ranked.get(row));
        // A row whose time waited stood still is there for what its explanation says.
        if (row < EXPLAINED || ranked.get(row).rise() < Metric.WAITED.smallestChange()) {
          why.forEach(line -> Paragraph.print(out, "      ", line));
        }
      }
    }
    if (!overview.rest().isEmpty()) {
      Paragraph.print(out, "  ", overview.folded());
    }
  }

  /** One table for all locks, so that the columns line up, cut apart by the locks' names. */
  private void printTables(Comparison comparison, List<Lock> locks) {
    Map<String, List<Change>> parts = new LinkedHashMap<>();
    if (!comparison.load().isEmpty()) {
      parts.put(Wording.LOAD, comparison.load());
    }
    locks.forEach(lock -> parts.put(lock.id() + "  [" + Wording.kinds(lock) + "]", lock.changes()));
    List<String> headings = Wording.headings(comparison.rules());
    TextTable table =
        new TextTable()
            .left(headings.get(0))
            .right(headings.subList(1, 5).toArray(String[]::new))
            .left(headings.get(5));
    parts.values().stream()
        .flatMap(List::stream)
        .forEach(change -> table.row(Wording.cells(change).toArray()));
    Iterator<String> lines = table.lines().iterator();
    String heading = lines.next();
    parts.forEach(
        (title, changes) -> {
          out.println();
          out.println(Printable.of(title));
          out.println("  " + heading);
          changes.forEach(unused -> out.println("  " + lines.next()));
        });
  }

  private void printNames(String heading, List<Lock> locks) {
    if (!locks.isEmpty()) {
      out.println();
      out.println(heading + ":");
      locks.forEach(lock -> out.println("  " + Printable.of(lock.id().toString())));
    }
  }

  /** The lock that is waited for most comes last, where the terminal stops. */
  void printConclusions(List<Conclusion> conclusions) {
    List<Conclusion> shown = new ArrayList<>();
    for (Conclusion conclusion : conclusions) {
      if (everyTable || shown.size() < FEW || conclusion.adoption() != null) {
        shown.add(0, conclusion);
      }
    }
    for (Conclusion conclusion : shown) {
      out.println();
      Paragraph.print(out, "", conclusion.sentence());
      Adoption adoption = conclusion.adoption();
      if (adoption != null) {
        out.println("  With the agent:  " + Printable.of(adoption.option()));
        out.println("  In code:         " + Printable.of(adoption.code()));
      }
    }
  }
}
