package io.rmrscope.launch;

import io.rmrscope.command.BadInputException;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an experiment leaves on disk. */
public final class Results {
  private static final int LINES_SHOWN = 12;

  private Results() {}

  /** Makes the folder that was asked for, or one named after the command and the time. */
  public static Path folder(@Nullable Path asked, String command) throws IOException {
    String now =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT)
            .format(LocalDateTime.now(ZoneId.systemDefault()));
    Path folder = asked == null ? Path.of("rmrscope-" + command + "-" + now) : asked;
    if (folder.toAbsolutePath().toString().contains("%p")) {
      throw new BadInputException("the agent would read %p in " + folder + " as a process id");
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    try (Stream<Path> entries = Files.list(folder)) {
      if (entries.findAny().isPresent()) {
        throw new BadInputException(folder + " is not empty; give --out a new folder");
      }
    }
    return folder;
  }

  /** Shows the last lines of a child that failed. */
  public static void showLog(Path log, PrintWriter err) throws IOException {
    List<String> lines = Supervisor.tail(log).lines().toList();
    if (!lines.isEmpty()) {
      err.println("The end of " + Printable.of(log.toString()) + ":");
      lines.stream()
          .skip(Math.max(0, lines.size() - LINES_SHOWN))
          .forEach(line -> err.println("  " + Printable.of(line.replace("\t", "  "))));
    }
  }
}
