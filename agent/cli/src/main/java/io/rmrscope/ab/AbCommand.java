package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Paragraph;
import io.rmrscope.compare.Comparison;
import io.rmrscope.compare.ComparisonOptions;
import io.rmrscope.compare.LockId;
import io.rmrscope.compare.Metric;
import io.rmrscope.compare.Rules;
import io.rmrscope.compare.Side;
import io.rmrscope.config.Swap;
import io.rmrscope.launch.Algorithms;
import io.rmrscope.launch.Progress;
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
    footer = {
      "%nA program: rmrscope ab -p 'com.acme.*' -a jdk,mcs -- java -jar app.jar",
      "A server:  rmrscope ab -p 'com.acme.*' --ready 127.0.0.1:8080 \\",
      "  --load 'wrk --latency -d20s http://127.0.0.1:8080/' -- java -jar app.jar"
    },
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
      split = ",",
      paramLabel = "NAME",
      description =
          "Two or more: jdk, jdk-fair or any of 'rmrscope locks'. The first is side A (default: jdk and the one that suits the lock).")
  private @Nullable List<String> algorithms;

  @Mixin private ServerOptions server;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Runs of each algorithm (default: ${DEFAULT-VALUE}).")
  private int rounds = 5;

  @Option(
      names = "--seconds",
      paramLabel = "SECONDS",
      description = "End each run, or its load, after this long (default: wait until it ends).")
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
      description =
          "Also rank by a throughput that the program or its load prints: the last match's group 1.")
  private @Nullable Pattern figure;

  @Mixin private ComparisonOptions options;

  @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "The program's java command.")
  private List<String> command;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Rules rules = options.rules();
    Program program = new Program(command, pattern, agentOptions);
    check(program);
    Path folder = Results.folder(out, "ab");
    PrintWriter err = spec.commandLine().getErr();
    Rounds experiment = new Rounds(program, folder, figure, err);

    try (Supervisor supervisor = new Supervisor()) {
      List<Arm> arms = List.of();
      try {
        List<String> chosen =
            algorithms != null
                ? algorithms
                : experiment.chooseAlgorithms(runner(program, supervisor, 1));
        arms = Arm.of(chosen, untraced);
        experiment.run(arms, rounds, runner(program, supervisor, rounds * arms.size()));
      } finally {
        err.println(
            Printable.of(
                "%s%d of %d rounds finished. Reports and logs are in %s"
                    .formatted(
                        supervisor.interrupted() ? "Interrupted: " : "",
                        experiment.finished().size() / Math.max(1, arms.size()),
                        rounds,
                        folder)));
      }
      if (experiment.finished().isEmpty()) {
        return Supervisor.INTERRUPTED;
      }
      int exit = show(arms, experiment.finished(), rules);
      return supervisor.interrupted() ? Supervisor.INTERRUPTED : exit;
    }
  }

  private Runner runner(Program program, Supervisor supervisor, int runs) {
    Progress progress = new Progress(spec.commandLine().getErr(), runs);
    Duration limit = seconds == null ? null : Duration.ofMillis(Math.round(seconds * 1000));
    return server.ready == null
        ? new ProgramRunner(program, limit, supervisor, progress)
        : new ServerRunner(program, server, limit, supervisor, progress);
  }

  private static void check(List<String> algorithms) {
    List<String> exclusive =
        algorithms.stream().filter(name -> !Locks.readWriteNames().contains(name)).toList();
    Algorithms.requireKnown(exclusive);
    if (!exclusive.equals(algorithms) && !Swap.readWriteAlgorithms().containsAll(algorithms)) {
      throw new BadInputException(
          "--algorithms mixes two kinds of lock; the read-write ones are "
              + String.join(", ", Swap.readWriteAlgorithms()));
    } else if (algorithms.size() < 2) {
      throw new BadInputException("--algorithms needs two or more, such as jdk,fissile");
    }
  }

  private void check(Program program) {
    if (algorithms != null) {
      check(algorithms);
    }
    server.check(seconds != null);
    if (rounds < 1 || rounds > 1000) {
      throw new BadInputException("--rounds must be from 1 to 1000");
    } else if (seconds != null && !(seconds > 0 && seconds < 1e9)) {
      throw new BadInputException("--seconds must be above 0");
    } else if (figure != null && figure.matcher("").groupCount() < 1) {
      throw new BadInputException("--figure needs a group around the number: '([0-9.]+) ops/s'");
    } else if (untraced && program.given().exact()) {
      throw new BadInputException("--untraced needs sampled mode, but --agent sets mode=exact");
    }
  }

  private int show(List<Arm> arms, List<Rounds.Run> runs, Rules rules) throws IOException {
    List<Side> sides = arms.stream().filter(Arm::traced).map(arm -> side(arm, runs)).toList();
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
    LoadNotes notes = new LoadNotes(server, arms, runs);
    // Of two algorithms under a load, the ranking would only repeat the table.
    boolean ranked = server.load == null || arms.size() > 2;
    return options.show(
        comparisons,
        spec.commandLine(),
        text -> {
          notes.lines().forEach(line -> Paragraph.print(text, "Note: ", line));
          if (ranked) {
            ofBusiest.forEach(ranking -> ranking.print(text));
          }
        },
        json -> {
          notes.write(json);
          ofBusiest.forEach(ranking -> ranking.write(json));
        });
  }

  private Side side(Arm arm, List<Rounds.Run> runs) {
    Side side = Ranking.side(arm, runs).withPattern(pattern);
    List<Rounds.Run> own = runs.stream().filter(run -> run.arm().equals(arm)).toList();
    // By all the runs, so that each side has the metric or none does.
    if (server.load != null && runs.stream().anyMatch(run -> !Double.isNaN(run.figure()))) {
      side =
          side.withLoad(
              Metric.LOAD_THROUGHPUT, own.stream().mapToDouble(Rounds.Run::figure).toArray());
    }
    if (runs.stream().noneMatch(run -> Double.isNaN(run.p99Nanos()))) {
      side =
          side.withLoad(Metric.LOAD_P99, own.stream().mapToDouble(Rounds.Run::p99Nanos).toArray());
    }
    return side;
  }
}
