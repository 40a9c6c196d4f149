package io.rmrscope.cli;

import io.rmrscope.command.Sources;
import io.rmrscope.command.Times;
import io.rmrscope.stretch.Stretch;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Shows one report, or several merged, with the costliest lock first.",
    sortOptions = false)
final class ReportCommand extends PrintingCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A report, a folder of reports, or a running agent's URL or HOST:PORT.")
  private List<String> sources = List.of();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      converter = Times.class,
      description = "Leave out what came before this time since the run's start, such as 30s.")
  private @Nullable Duration from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      converter = Times.class,
      description = "Leave out what came after this time since the run's start.")
  private @Nullable Duration to;

  @Mixin private ReportOutput output = new ReportOutput();

  @Override
  void print(PrintWriter out) throws IOException {
    output.check();
    if (from == null && to == null) {
      output.show(Sources.merged(sources, UnaryOperator.identity(), this::tell), out);
    } else {
      Stretch stretch = new Stretch(from, to);
      output.show(stretch, Sources.merged(sources, stretch::clip, this::tell), out);
    }
  }
}
