package io.rmrscope.check;

import io.rmrscope.command.ExitCodes;
import io.rmrscope.command.Sources;
import io.rmrscope.text.Printable;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmrscope check}. */
@Command(
    name = "check",
    description = "Fails if a lock passes a budget, or if no lock matches.",
    footer = {
      "%nMETRIC is rmr.dsm, rmr.cc, rmr.line, wait or hold, followed by .mean, .p50,",
      ".p90, .p99, .p999 or .max; or one of waited, stalls, failed and transfer.",
      "%nExample: rmrscope check locks.json --lock Cache.lock --max wait.p99=2ms"
    },
    sortOptions = false)
public final class CheckCommand implements Callable<Integer> {
  private static final String LOCK = "--lock";

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A report, a folder of reports, or a running agent. Several are merged.")
  private List<String> sources = List.of();

  @Option(
      names = LOCK,
      required = true,
      paramLabel = "TEXT",
      description = "The locks whose names contain this. The budgets after it are theirs.")
  private List<String> texts = List.of();

  @Option(
      names = "--max",
      required = true,
      paramLabel = "METRIC=VALUE",
      description = "A budget, such as rmr.dsm.max=4 or wait.p99=2ms.")
  private List<String> budgets = List.of();

  /** Called by picocli. */
  public CheckCommand() {}

  @Override
  public Integer call() {
    CommandLine command = Objects.requireNonNull(spec).commandLine();
    List<Boolean> isLock =
        command.getParseResult().matchedOptions().stream()
            .map(option -> option.longestName().equals(LOCK))
            .toList();
    List<Rule> rules = Rule.of(isLock, texts, budgets);
    Audit audit =
        new Audit(
            Sources.merged(
                sources,
                UnaryOperator.identity(),
                notice -> command.getErr().println(Printable.of(notice))),
            rules);
    audit.print(command.getOut());
    return audit.passed() ? ExitCodes.OK : ExitCodes.CHECK_FAILED;
  }
}
