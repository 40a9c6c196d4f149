package io.rmrscope.compare;

import io.rmrscope.command.Sources;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmrscope compare}. */
@Command(
    name = "compare",
    description = "Says for each lock and metric whether B is better or worse than A.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CompareCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "A",
      description =
          "The baseline: a report, a folder with one report a run, or an agent's address.")
  private String a;

  @Parameters(index = "1", paramLabel = "B", description = "The candidate, given in the same way.")
  private String b;

  @Mixin private ComparisonOptions options;

  @Override
  public Integer call() throws IOException {
    List<Comparison> comparisons =
        options.compare(
            Side.from(a, Sources.load(a)), List.of(Side.from(b, Sources.load(b))), id -> true);
    return options.show(comparisons, spec.commandLine(), out -> {}, json -> {});
  }
}
