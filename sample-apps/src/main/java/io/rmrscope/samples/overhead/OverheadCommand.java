package io.rmrscope.samples.overhead;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Bounds;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the table on standard output, and progress on standard error. */
@Command(
    name = "overhead",
    description = "Measures what the agent costs on this JDK, and prints a Markdown table.")
public final class OverheadCommand implements Callable<Integer> {
  enum Row {
    PASSAGE,
    EXACT,
    CONTENDED,
    SERVICE,
    LUCENE,
    QUIET,
    STARTUP,
    ALLOCATION,
    MAKING,
    HEAP,
    ENTRIES,
    TIMEOUTS,
    ACCURACY,
    WATCHER,
    MONITORS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Mixin AgentJar agent = new AgentJar();

  @Option(
      names = "--rows",
      split = ",",
      paramLabel = "ROW",
      description = "Any of ${COMPLETION-CANDIDATES} (default: all).")
  List<Row> rows = List.of(Row.values());

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Fresh JVMs for each tool and row (default: 2 to 5, by row).")
  int rounds = 0;

  @Option(
      names = "--length",
      paramLabel = "PERCENT",
      description = "Scales every warm-up, measurement and amount of work (default: 100).")
  int percent = 100;

  @Option(names = "--no-profilers", description = "Leaves out JFR and async-profiler.")
  boolean noProfilers;

  @Option(
      names = "--agent-options",
      paramLabel = "OPTIONS",
      description = "More options for the agent, as key=value,key=value.")
  String agentOptions = "";

  @Option(
      names = "--baseline",
      paramLabel = "JAR",
      description = "An earlier build of the agent, for the rows that compare with one.")
  @Nullable Path baseline;

  @Override
  public Integer call() throws Exception {
    Bounds.check("--rounds", rounds, 0, 1_000);
    Bounds.check("--length", percent, 1, 10_000);
    Table table = new Table();
    try (Tools tools =
        new Tools(agent, baseline == null ? null : AgentJar.at(baseline), agentOptions)) {
      Plan plan = new Plan(tools, rounds, percent / 100.0, !noProfilers);
      for (Row row : rows) {
        long start = System.nanoTime();
        measure(row, plan, table);
        System.err.println(
            row + " took " + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s");
      }
    } finally {
      // What was measured before a failure is still worth having.
      System.out.printf(
          "JDK %s, %s %s, %d CPUs, length %d%%%n%n%s",
          Runtime.version(),
          System.getProperty("os.name"),
          System.getProperty("os.arch"),
          Runtime.getRuntime().availableProcessors(),
          percent,
          table.markdown());
    }
    return 0;
  }

  private static void measure(Row row, Plan plan, Table table) throws Exception {
    switch (row) {
      case PASSAGE -> Passages.uncontended(plan, table);
      case EXACT -> Passages.exact(plan, table);
      case CONTENDED -> Passages.contended(plan, table);
      case SERVICE -> Throughput.service(plan, table);
      case LUCENE -> Throughput.lucene(plan, table);
      case QUIET -> ManyLocks.measure(plan, table);
      case STARTUP -> Speed.startup(plan, table);
      case ALLOCATION -> Memory.allocation(plan, table);
      case MAKING -> Speed.making(plan, table);
      case HEAP -> Memory.retained(plan, table);
      case ENTRIES -> Memory.entries(plan, table);
      case TIMEOUTS -> Speed.timeouts(plan, table);
      case ACCURACY -> Accuracy.measure(plan, table);
      case WATCHER -> Watching.cost(plan, table);
      case MONITORS -> Watching.monitors(plan, table);
    }
  }
}
