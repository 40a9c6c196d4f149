package io.rmrscope.compare;

import io.rmrscope.command.TextTable;
import io.rmrscope.text.Printable;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.List;

/** Comparisons as tables for a terminal. */
final class ComparisonText {
  private ComparisonText() {}

  static void print(List<Comparison> comparisons, PrintWriter out) {
    for (Comparison comparison : comparisons) {
      out.println(Printable.of(Wording.sides(comparison)));
      printLocks(comparison, out);
      printNames("Only in A", comparison.onlyA(), out);
      printNames("Only in B", comparison.onlyB(), out);
      out.println();
      out.println(
          comparison.locks().isEmpty() ? "No lock is on both sides." : Wording.tally(comparison));
      out.println();
    }
    Wording.legend(comparisons.get(0)).forEach(out::println);
    comparisons.stream()
        .flatMap(comparison -> comparison.notes().stream())
        .distinct()
        .forEach(note -> out.println("Note: " + Printable.of(note)));
  }

  /** One table for all locks, so that the columns line up, cut apart by the locks' names. */
  private static void printLocks(Comparison comparison, PrintWriter out) {
    List<String> headings = Wording.headings(comparison.rules());
    TextTable table =
        new TextTable()
            .left(headings.get(0))
            .right(headings.subList(1, 5).toArray(String[]::new))
            .left(headings.get(5));
    List<Comparison.Lock> busy = comparison.locks().stream().filter(lock -> !lock.quiet()).toList();
    busy.forEach(
        lock -> lock.changes().forEach(change -> table.row(Wording.cells(change).toArray())));
    Iterator<String> lines = table.lines().iterator();
    String heading = lines.next();
    for (Comparison.Lock lock : busy) {
      out.println();
      out.println(Printable.of(lock.id() + "  [" + Wording.kinds(lock) + "]"));
      out.println("  " + heading);
      lock.changes().forEach(unused -> out.println("  " + lines.next()));
    }
    printNames(
        "With not enough data (under " + Rules.MIN_PASSAGES + " passages in every run)",
        comparison.locks().stream()
            .filter(Comparison.Lock::quiet)
            .map(Comparison.Lock::id)
            .toList(),
        out);
  }

  private static void printNames(String heading, List<LockId> locks, PrintWriter out) {
    if (!locks.isEmpty()) {
      out.println();
      out.println(heading + ":");
      locks.forEach(lock -> out.println("  " + Printable.of(lock.toString())));
    }
  }
}
