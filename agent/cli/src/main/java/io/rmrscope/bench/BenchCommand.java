package io.rmrscope.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.ExitCodes;
import io.rmrscope.launch.Algorithms;
import io.rmrscope.launch.OwnJar;
import io.rmrscope.launch.Results;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.locks.WaitPolicy;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code rmrscope bench}. */
@Command(
    name = "bench",
    description =
        "Charts time and RMRs per critical section on this machine, by number of threads.",
    sortOptions = false)
public final class BenchCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 4096;

  @Spec
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  private CommandSpec spec;

  @Option(
      names = {"-a", "--algorithms"},
      split = ",",
      paramLabel = "NAME",
      description = "jdk, jdk-fair or any of 'rmrscope locks' (default: ${DEFAULT-VALUE}).")
  private List<String> algorithms =
      new ArrayList<>(List.of("jdk", "tas", "mcs", "chen-huang", "yang-anderson"));

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "N",
      description = "Thread counts (default: powers of two, up to twice the cores).")
  private List<Integer> threads = new ArrayList<>();

  @Option(
      names = "--steps",
      split = ",",
      paramLabel = "N",
      description =
          "Critical-section lengths, in steps of arithmetic after the increment of a counter"
              + " (default: ${DEFAULT-VALUE}).")
  private List<Integer> steps = new ArrayList<>(List.of(0, 1000));

  @Option(
      names = "--millis",
      paramLabel = "N",
      description = "How long each point runs (default: ${DEFAULT-VALUE}).")
  private int millis = 300;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs that time each algorithm (default: ${DEFAULT-VALUE}).")
  private int forks = 3;

  @Option(
      names = "--wait",
      paramLabel = "POLICY",
      description = "How library locks wait: ${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private WaitPolicy policy = WaitPolicy.SPIN_THEN_PARK;

  @Option(
      names = "--nodes",
      paramLabel = "KIND",
      description = "The agent's option of that name (default: ${DEFAULT-VALUE}).")
  private String nodes = "thread";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new folder for the CSV and the charts (default: rmrscope-bench-DATE-TIME).")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Machine machine = Machine.current();
    Grid grid = grid(machine.cores());
    Path folder = Results.folder(out, "bench");
    PrintWriter err = spec.commandLine().getErr();
    try (Supervisor supervisor = new Supervisor()) {
      Experiment experiment = new Experiment(grid, folder, supervisor, err);
      List<Row> rows = experiment.run(forks, nodes);
      if (supervisor.interrupted()) {
        err.println(
            "Interrupted: "
                + rows.size()
                + " of "
                + grid.points().size()
                + " points have results.");
      }
      if (!rows.isEmpty()) {
        String method =
            ("Time per critical section: no agent, median of forks=%s%d, %d ms a point, wait=%s.%n"
                    + "RMRs per passage: from a separate run in exact mode, nodes=%s.")
                .formatted(
                    supervisor.interrupted() ? "up to " : "",
                    forks,
                    millis,
                    policy.name().toLowerCase(Locale.ROOT),
                    experiment.nodeKind());
        save(
            new Outcome(
                machine.description(), machine.cores(), experiment.nodeKind(), method, rows),
            folder);
      }
      return supervisor.interrupted() ? Supervisor.INTERRUPTED : ExitCodes.OK;
    }
  }

  private void save(Outcome outcome, Path folder) throws IOException {
    outcome.print(spec.commandLine().getOut());
    Path csv = Files.writeString(folder.resolve("bench.csv"), outcome.csv(), UTF_8);
    Path html = Files.writeString(folder.resolve("bench.html"), outcome.html(), UTF_8);
    spec.commandLine().getErr().println(Printable.of("Wrote " + csv + " and " + html));
  }

  private Grid grid(int cores) {
    Algorithms.requireKnown(algorithms);
    OwnJar.checkedOptions("nodes=" + nodes);
    threads.forEach(count -> requireRange("--threads", count, 1, MAX_THREADS));
    steps.forEach(length -> requireRange("--steps", length, 0, 10_000_000));
    requireRange("--millis", millis, 10, 600_000);
    requireRange("--forks", forks, 1, 100);
    List<Integer> counts = threads.isEmpty() ? defaultThreads(cores) : threads;
    return new Grid(
        algorithms.stream().distinct().toList(),
        counts.stream().distinct().sorted().toList(),
        steps.stream().distinct().sorted().toList(),
        millis,
        policy);
  }

  private static List<Integer> defaultThreads(int cores) {
    return IntStream.concat(
            IntStream.iterate(1, count -> count < cores, count -> 2 * count),
            IntStream.of(cores, 2 * cores))
        .boxed()
        .toList();
  }

  private static void requireRange(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new BadInputException(
          option + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
