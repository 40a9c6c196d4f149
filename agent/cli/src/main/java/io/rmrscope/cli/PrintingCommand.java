package io.rmrscope.cli;

import io.rmrscope.command.ExitCodes;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints its result, and has succeeded unless it throws. */
abstract class PrintingCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  abstract void print(PrintWriter out) throws IOException, InterruptedException;

  /** Prints a line that is no part of the result, such as progress, to standard error. */
  final void tell(String line) {
    Objects.requireNonNull(spec).commandLine().getErr().println(Printable.of(line));
  }

  @Override
  public final Integer call() throws IOException, InterruptedException {
    print(Objects.requireNonNull(spec).commandLine().getOut());
    return ExitCodes.OK;
  }
}
