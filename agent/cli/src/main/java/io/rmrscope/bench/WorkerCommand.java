package io.rmrscope.bench;

import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What {@code bench} runs in its child JVMs. It prints one line for each point of a grid. */
@Command(name = WorkerCommand.NAME, hidden = true, description = "Used by bench.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class WorkerCommand implements Callable<Integer> {
  static final String NAME = "bench-worker";
  static final String PREFIX = "nanos-per-section ";

  @Spec private CommandSpec spec;

  @Option(names = "--warm-up", description = "Run every point once before any is timed.")
  private boolean warmUp;

  @Parameters(arity = "5", paramLabel = "GRID")
  private List<String> arguments;

  @Override
  public Integer call() throws InterruptedException {
    // A thread that died in the lock would leave the others waiting for ever.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, e) -> {
          e.printStackTrace(spec.commandLine().getErr());
          spec.commandLine().getErr().flush();
          Runtime.getRuntime().halt(1);
        });
    Grid grid = Grid.parse(arguments);
    if (warmUp) {
      for (Grid.Point point : grid.points()) {
        time(grid, point, grid.millis() / 2);
      }
    }
    for (Grid.Point point : grid.points()) {
      spec.commandLine().getOut().println(PREFIX + time(grid, point, grid.millis()));
    }
    return 0;
  }

  private static double time(Grid grid, Grid.Point point, int millis) throws InterruptedException {
    Subject lock = Subject.of(point.algorithm(), point.threads(), grid.policy());
    return Race.run(lock, point.threads(), point.steps(), millis);
  }
}
