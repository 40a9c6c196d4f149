package io.rmrscope.cli;

import io.rmrscope.command.Paragraph;
import io.rmrscope.command.TextTable;
import io.rmrscope.locks.Description;
import io.rmrscope.locks.Locks;
import java.io.PrintWriter;
import picocli.CommandLine.Command;

@Command(
    name = "locks",
    description = "Lists the lock algorithms with their bounds and guarantees.")
final class LocksCommand extends PrintingCommand {
  @Override
  void print(PrintWriter out) {
    TextTable table =
        new TextTable().left("ALGORITHM", "dsm", "cc", "FAIRNESS", "SPACE", "NEEDS", "SOURCE");
    for (Description lock : Locks.catalogue()) {
      table.row(
          lock.name(),
          lock.dsm(),
          lock.cc(),
          lock.fairness(),
          lock.space(),
          lock.primitive(),
          lock.source());
    }
    out.println(table);
    Paragraph.print(
        out,
        "",
        "dsm and cc are the most remote references in one passage, with distributed shared memory"
            + " and with coherent caches. N is the number of threads that a lock is made for, and k"
            + " the number that contend.");
    out.println();
    Paragraph.print(
        out,
        "",
        "For read-write locks there is bravo (Dice and Kogan). While writes are rare, its readers make no remote reference with coherent caches. swapReadWrite, ab and Locks.readWrite take it.");
  }
}
