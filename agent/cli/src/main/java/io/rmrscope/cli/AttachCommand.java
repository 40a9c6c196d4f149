package io.rmrscope.cli;

import io.rmrscope.attach.Attacher;
import io.rmrscope.attach.Recording;
import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Interruption;
import io.rmrscope.command.Times;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "attach",
    description = "Starts the agent in a running JVM, or records that JVM for a while.",
    footer = "%nExample: rmrscope attach 4242 --for 60s",
    sortOptions = false)
final class AttachCommand extends PrintingCommand {
  @Parameters(index = "0", paramLabel = "PID", description = "The JVM's process id: see jps -l.")
  private long pid;

  @Parameters(
      index = "1..*",
      paramLabel = "OPTIONS",
      description = "The agent's options, as in mode=exact,report=locks.json,port=off.")
  private List<String> options = List.of();

  @Option(
      names = "--for",
      paramLabel = "TIME",
      converter = Times.class,
      description = "Record this long, detach, and show the report as the options below ask.")
  private @Nullable Duration length;

  @Mixin private ReportOutput output = new ReportOutput();

  @Override
  void print(PrintWriter out) throws IOException, InterruptedException {
    String joined = String.join(",", options);
    if (length != null) {
      record(joined, length, out);
    } else if (output.isChosen()) {
      throw new BadInputException("attach shows a report only with --for, as in --for 60s");
    } else {
      new Attacher(pid, this::tell)
          .attach(joined).stream().map(Printable::of).forEach(out::println);
    }
  }

  private void record(String joined, Duration time, PrintWriter out)
      throws IOException, InterruptedException {
    if (time.isZero()) {
      throw new BadInputException("--for must be above 0");
    }
    output.check();
    output.checkWritable();
    Attacher attacher = new Attacher(pid, this::tell);
    try (Interruption interruption = new Interruption()) {
      output.show(new Recording(attacher, this::tell, interruption).record(joined, time), out);
      out.flush();
    }
  }
}
