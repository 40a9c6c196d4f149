package io.rmrscope.cli;

import io.rmrscope.attach.Attacher;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "attach", description = "Starts the agent in a running JVM.")
final class AttachCommand extends PrintingCommand {
  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id: see jps -l.")
  private long pid;

  @Parameters(
      index = "1..*",
      paramLabel = "OPTIONS",
      description = "The agent's options, as in mode=exact,report=locks.json,port=off.")
  private List<String> options = List.of();

  @Override
  void print(PrintWriter out) throws IOException {
    Attacher.attach(pid, String.join(",", options)).stream()
        .map(Printable::of)
        .forEach(out::println);
  }
}
