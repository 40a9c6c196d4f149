package io.rmrscope.compare;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Sources;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmrscope compare}. */
@Command(
    name = "compare",
    description =
        "Says what got better or worse from A to B, or which algorithm won its turns in A.",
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

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description =
          "The candidate, given in the same way. Without it, the algorithms that took turns in A are compared.")
  private @Nullable String b;

  @Mixin private ComparisonOptions options;

  @Override
  public Integer call() throws IOException {
    Side baseline = side(a);
    if (b == null && baseline.runs().stream().allMatch(run -> run.turns().isEmpty())) {
      throw new BadInputException(
          a
              + ": no algorithms took turns there. Give a second report to compare it with, or run"
              + " the agent with swap=PATTERN:jdk/fissile and put the lock under load");
    }
    List<Comparison> comparisons =
        b == null
            ? options.compareTurns(baseline.runs())
            : options.compare(baseline, List.of(side(b)), id -> true);
    return options.show(comparisons, spec.commandLine(), out -> {}, json -> {});
  }

  private Side side(String source) {
    PrintWriter err = spec.commandLine().getErr();
    return Side.from(source, Sources.load(source, notice -> err.println(Printable.of(notice))));
  }
}
