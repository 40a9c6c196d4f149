package io.rmrscope.testing;

import io.rmrscope.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** Runs the command line in this JVM, which is far quicker than {@link Jvm#cli}. */
public final class Cli {
  private Cli() {}

  /** Each argument is given as its {@code toString}. */
  public static Child.Result run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int exit = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Child.Result(exit, out.toString(), err.toString());
  }
}
