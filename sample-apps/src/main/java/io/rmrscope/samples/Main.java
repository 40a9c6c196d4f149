package io.rmrscope.samples;

import io.rmrscope.samples.calibration.CalibrateCommand;
import io.rmrscope.samples.demo.DemoCommand;
import io.rmrscope.samples.fissile.FissileSpeedCommand;
import io.rmrscope.samples.locks.LockSizeCommand;
import io.rmrscope.samples.locks.LockSpeedCommand;
import io.rmrscope.samples.logging.LogbackCommand;
import io.rmrscope.samples.overhead.OverheadCommand;
import io.rmrscope.samples.prediction.PredictCommand;
import io.rmrscope.samples.readers.ReadSpeedCommand;
import io.rmrscope.samples.service.ServiceCommand;
import io.rmrscope.samples.turns.VerdictsCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command line of {@code rmrscope-samples.jar}. */
@Command(
    name = "java -jar rmrscope-samples.jar",
    description = "Sample programs and benchmarks for rmrscope.",
    subcommands = {
      DemoCommand.class,
      ServiceCommand.class,
      LockSpeedCommand.class,
      LockSizeCommand.class,
      FissileSpeedCommand.class,
      LogbackCommand.class,
      ReadSpeedCommand.class,
      CalibrateCommand.class,
      PredictCommand.class,
      VerdictsCommand.class,
      OverheadCommand.class,
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Exits with 0 for success, 1 for a failure and 2 for bad usage. */
  public static void main(String[] args) {
    Runtime.getRuntime().addShutdownHook(new Thread(Main::endChildren));
    System.exit(
        new CommandLine(new Main())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(Main::explain)
            .execute(args));
  }

  private static void endChildren() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }

  private static int explain(Exception e, CommandLine command, CommandLine.ParseResult parsed) {
    if (e instanceof Bounds.OutOfBounds) {
      command.getErr().println(e.getMessage());
      return 2;
    }
    command.getErr().println(command.getCommandName() + " failed: " + e);
    for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
      command.getErr().println("  because of " + cause);
    }
    return 1;
  }
}
