package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.compare.Comparison;
import io.rmrscope.compare.ComparisonOptions;
import io.rmrscope.compare.LockId;
import io.rmrscope.compare.Rules;
import io.rmrscope.compare.Side;
import io.rmrscope.config.Swap;
import io.rmrscope.launch.Algorithms;
import io.rmrscope.launch.Results;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.locks.Locks;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmrscope ab}. */
@Command(
    name = "ab",
    description = "Runs a java command under several lock algorithms, and compares them.",
    showEndOfOptionsDelimiterInUsageHelp = true,
    footer = "%nExample: rmrscope ab -p 'com.acme.*' -a jdk,mcs -- java -jar app.jar",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AbCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = {"-p", "--pattern"},
      required = true,
      paramLabel = "PATTERN",
      description =
          "Swap the ReentrantLocks that these classes make, or with bravo their ReentrantReadWriteLocks.")
  private String pattern;

  @Option(
      names = {"-a", "--algorithms"},
      required = true,
      split = ",",
      paramLabel = "NAME",
      description = "Two or more: jdk, jdk-fair or any of 'rmrscope locks'. The first is side A.")
  private List<String> algorithms;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Runs of each algorithm (default: ${DEFAULT-VALUE}).")
  private int rounds = 5;

  @Option(
      names = "--seconds",
      paramLabel = "SECONDS",
      description = "End each run after this long (default: wait until it ends).")
  private @Nullable Double seconds;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new folder for reports and logs (default: rmrscope-ab-DATE-TIME).")
  private @Nullable Path out;

  @Option(
      names = "--agent",
      paramLabel = "KEY=VALUE",
      description = "More agent options, such as nodes=thread.")
  private List<String> agentOptions = new ArrayList<>();

  @Option(
      names = "--untraced",
      description = "Also run each algorithm with no tracing, to check the ranking.")
  private boolean untraced;

  @Option(
      names = "--figure",
      paramLabel = "REGEX",
      description = "Also rank by a throughput that the program prints: the last match's group 1.")
  private @Nullable Pattern figure;

  @Mixin private ComparisonOptions options;

  @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "The program's java command.")
  private List<String> command;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Rules rules = options.rules();
    boolean readWrite = algorithms.stream().anyMatch(Locks.readWriteNames()::contains);
    Program program = new Program(command, pattern, readWrite, agentOptions);
    check(program);
    List<Arm> arms = Arm.of(algorithms, untraced);
    Path folder = Results.folder(out, "ab");
    PrintWriter err = spec.commandLine().getErr();
    Duration limit = seconds == null ? null : Duration.ofMillis(Math.round(seconds * 1000));
    Rounds runner = new Rounds(program, folder, limit, figure, err);

    try (Supervisor supervisor = new Supervisor()) {
      try {
        runner.run(arms, rounds, supervisor);
      } finally {
        err.println(
            Printable.of(
                "%s%d of %d rounds finished. Reports and logs are in %s"
                    .formatted(
                        supervisor.interrupted() ? "Interrupted: " : "",
                        runner.finished().size() / arms.size(),
                        rounds,
                        folder)));
      }
      if (runner.finished().isEmpty()) {
        return Supervisor.INTERRUPTED;
      }
      int exit = show(arms, runner.finished(), rules);
      return supervisor.interrupted() ? Supervisor.INTERRUPTED : exit;
    }
  }

  private void check(Program program) {
    Algorithms.requireKnown(
        algorithms.stream().filter(name -> !Locks.readWriteNames().contains(name)).toList());
    if (program.readWrite() && !Swap.readWriteAlgorithms().containsAll(algorithms)) {
      throw new BadInputException(
          "--algorithms mixes two kinds of lock; the read-write ones are "
              + String.join(", ", Swap.readWriteAlgorithms()));
    } else if (algorithms.size() < 2) {
      throw new BadInputException("--algorithms needs two or more, such as jdk,mcs");
    } else if (rounds < 1 || rounds > 1000) {
      throw new BadInputException("--rounds must be from 1 to 1000");
    } else if (seconds != null && !(seconds > 0 && seconds < 1e9)) {
      throw new BadInputException("--seconds must be above 0");
    } else if (figure != null && figure.matcher("").groupCount() < 1) {
      throw new BadInputException("--figure needs a group around the number: '([0-9.]+) ops/s'");
    } else if (untraced && program.isExact()) {
      throw new BadInputException("--untraced needs sampled mode, but --agent sets mode=exact");
    }
  }

  private int show(List<Arm> arms, List<Rounds.Run> runs, Rules rules) throws IOException {
    List<Side> sides =
        arms.stream().filter(Arm::traced).map(arm -> Ranking.side(arm, runs)).toList();
    Set<LockId> swapped =
        runs.stream()
            .flatMap(
                run ->
                    run.report().locks().stream()
                        .filter(lock -> run.arm().algorithm().equals(lock.key().algorithm())))
            .map(LockId::of)
            .collect(Collectors.toSet());
    List<Comparison> comparisons =
        options.compare(sides.get(0), sides.subList(1, sides.size()), swapped::contains);
    List<Ranking> ofBusiest =
        comparisons.get(0).locks().stream()
            .limit(1)
            .map(lock -> Ranking.of(lock.id(), arms, runs, rules, comparisons.get(0).tests()))
            .toList();
    return options.show(
        comparisons,
        spec.commandLine(),
        text -> ofBusiest.forEach(ranking -> ranking.print(text)),
        json -> ofBusiest.forEach(ranking -> ranking.write(json)));
  }
}
