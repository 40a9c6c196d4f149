package io.rmrscope.top;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.ExitCodes;
import io.rmrscope.command.Sources;
import io.rmrscope.config.Options;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code top} command. */
@Command(
    name = "top",
    description = "Shows a live table of the locks of a running agent.",
    sortOptions = false,
    footer = {
      "%nWAITERS is how many threads were waiting for the lock at an average moment,",
      "WAITED their time added up, and NOW how many are waiting at this one.",
      "CULPRIT is where the holder was for that share of the time waited.",
      "Keys: q quits, < and > change the sort column, t switches --total."
    })
public final class TopCommand implements Callable<Integer> {
  private static final double MIN_SECONDS = 0.1;
  private static final double MAX_SECONDS = 3600;

  @Parameters(
      arity = "0..1",
      paramLabel = "AGENT",
      description = "A port, host:port or URL (default: ${DEFAULT-VALUE}).")
  private String address = "127.0.0.1:" + Options.DEFAULT_PORT;

  @Option(
      names = {"-d", "--interval"},
      paramLabel = "SECONDS",
      description = "Time between refreshes (default: 2).")
  private double seconds = 2;

  @Option(
      names = {"-n", "--count"},
      paramLabel = "N",
      description = "Print N refreshes as plain text, and stop.")
  private @Nullable Integer count;

  @Option(
      names = "--sort",
      paramLabel = "COLUMN",
      converter = Columns.class,
      completionCandidates = Columns.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: waiters).")
  private Column sort = Column.WAITERS;

  @Option(names = "--total", description = "Show the whole run, not the last interval.")
  private boolean total;

  @Spec private @Nullable CommandSpec spec;

  /** The values of {@code --sort}. */
  static final class Columns implements ITypeConverter<Column>, Iterable<String> {
    @Override
    public Column convert(String id) {
      return Column.named(id);
    }

    @Override
    public Iterator<String> iterator() {
      return Column.ids().iterator();
    }
  }

  /** Called by picocli. */
  public TopCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(seconds >= MIN_SECONDS && seconds <= MAX_SECONDS)) {
      throw new BadInputException("--interval must be from 0.1 to 3600 seconds, not " + seconds);
    }
    if (count != null && count < 1) {
      throw new BadInputException("--count must be at least 1, not " + count);
    }
    long millis = Math.round(seconds * 1000);
    Feed feed = new Feed(() -> Sources.fetch(address));
    if (count == null) {
      try (Terminal terminal = openTerminal()) {
        if (!terminal.getType().startsWith(Terminal.TYPE_DUMB)) {
          new FullScreen(terminal, feed, sort, total).run(millis);
          return ExitCodes.OK;
        }
      }
    }
    print(feed, millis);
    return ExitCodes.OK;
  }

  /** Works through {@code stty}, as native code would draw a warning from a recent JVM. */
  private static Terminal openTerminal() throws IOException {
    return TerminalBuilder.builder()
        .provider(TerminalBuilder.PROP_PROVIDER_EXEC)
        .classLoader(TopCommand.class.getClassLoader())
        .systemOutput(TerminalBuilder.SystemOutput.SysOut)
        .graphemeCluster(false)
        .dumb(true)
        .build();
  }

  private void print(Feed feed, long millis) throws InterruptedException {
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    for (long printed = 1; ; printed++) {
      feed.frame(total, sort).lines(Integer.MAX_VALUE, Integer.MAX_VALUE).forEach(out::println);
      if (out.checkError() || (count != null && printed == count)) {
        return;
      }
      Thread.sleep(millis);
      feed.refresh();
      out.println();
    }
  }
}
