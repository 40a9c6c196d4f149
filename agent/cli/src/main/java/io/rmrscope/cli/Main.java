package io.rmrscope.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.ab.AbCommand;
import io.rmrscope.bench.BenchCommand;
import io.rmrscope.bench.WorkerCommand;
import io.rmrscope.check.CheckCommand;
import io.rmrscope.command.BadInputException;
import io.rmrscope.command.ExitCodes;
import io.rmrscope.compare.CompareCommand;
import io.rmrscope.config.Version;
import io.rmrscope.report.BadReportException;
import io.rmrscope.text.Causes;
import io.rmrscope.text.Printable;
import io.rmrscope.top.TopCommand;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.util.function.BooleanSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The command line. Every command inherits {@code --help} and {@code --version}, prints to its
 * {@code spec.commandLine().getOut()}, and reports bad input by throwing {@link BadInputException},
 * {@link BadReportException} or an {@link IOException}.
 */
@Command(
    name = "rmrscope",
    description = "Counts the remote memory references (RMRs) and the latency of a JVM's locks.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.VersionLine.class,
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      // One command to a line, in the order of the help text.
      ReportCommand.class,
      CheckCommand.class,
      CompareCommand.class,
      AbCommand.class,
      BenchCommand.class,
      WorkerCommand.class,
      AttachCommand.class,
      DetachCommand.class,
      TopCommand.class,
      TopologyCommand.class,
      TransferCommand.class,
      LocksCommand.class,
    })
public final class Main {
  private Main() {}

  /** Runs a command and ends the JVM with its exit code. */
  public static void main(String[] args) {
    StandardOutput out = new StandardOutput();
    PrintWriter err = writer(new FileOutputStream(FileDescriptor.err));
    System.exit(run(writer(out), err, out::readerLeft, args));
  }

  /** Runs a command and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(out, err, () -> false, args);
  }

  private static int run(
      PrintWriter out, PrintWriter err, BooleanSupplier readerLeft, String[] args) {
    CommandLine commands =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, given) -> badUsage(e, err))
            .setExecutionExceptionHandler((e, command, parsed) -> failed(e, err));
    commands
        .getCommandSpec()
        .usageMessage()
        .footer(
            "%nAs an agent: java -javaagent:rmrscope.jar=KEY=VALUE,KEY=VALUE ...",
            "Exit code: 0 for success, 1 for a failed check, 2 for bad usage or input.");
    try {
      int exit = commands.execute(args);
      boolean lost = out.checkError() && !readerLeft.getAsBoolean();
      return lost ? refuse("could not write all of the output", err) : exit;
    } catch (OutOfMemoryError e) {
      return refuse("the input is too large for this JVM's memory; give java a larger -Xmx", err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int badUsage(ParameterException e, PrintWriter err) {
    CommandLine command = e.getCommandLine();
    refuse(String.valueOf(e.getMessage()), err);
    if (command.getParent() == null && !(e instanceof UnmatchedArgumentException)) {
      command.usage(err);
    } else {
      UnmatchedArgumentException.printSuggestions(e, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitCodes.BAD_INPUT;
  }

  private static int failed(Exception e, PrintWriter err) {
    Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
    if (cause instanceof IOException io) {
      return refuse(Causes.withFile(io), err);
    } else if (e instanceof BadInputException
        || e instanceof BadReportException
        || e instanceof InvalidPathException) {
      return refuse(String.valueOf(e.getMessage()), err);
    }
    refuse("this is a fault in rmrscope itself:", err);
    e.printStackTrace(err);
    return ExitCodes.BAD_INPUT;
  }

  private static int refuse(String message, PrintWriter err) {
    err.println("rmrscope: " + Printable.of(message));
    return ExitCodes.BAD_INPUT;
  }

  /** UTF-8, unless a terminal has chosen something else. A bare container's ASCII is no choice. */
  @SuppressWarnings("SystemConsoleNull") // Where it is not null, its charset is the right one.
  private static PrintWriter writer(OutputStream stream) {
    Console console = System.console();
    Charset charset = console == null ? UTF_8 : console.charset();
    return new PrintWriter(stream, true, charset.equals(US_ASCII) ? UTF_8 : charset);
  }

  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"rmrscope " + Version.get()};
    }
  }
}
