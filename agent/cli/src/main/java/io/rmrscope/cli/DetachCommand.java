package io.rmrscope.cli;

import io.rmrscope.attach.Attacher;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "detach",
    description = "Stops the agent in a running JVM, writes its report and restores the bytecode.")
final class DetachCommand extends PrintingCommand {
  @Parameters(paramLabel = "PID", description = "The JVM's process id: see jps -l.")
  private long pid;

  @Override
  void print(PrintWriter out) throws IOException {
    new Attacher(pid, this::tell).detach().stream().map(Printable::of).forEach(out::println);
  }
}
