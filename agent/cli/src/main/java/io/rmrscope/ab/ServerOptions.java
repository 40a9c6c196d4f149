package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Times;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code ab} for a program that is driven from outside. */
final class ServerOptions {
  @Option(
      names = "--ready",
      paramLabel = "URL",
      description = "For a server: start measuring once this URL, or HOST:PORT, answers.")
  @Nullable String ready;

  @Option(
      names = "--load",
      paramLabel = "COMMAND",
      description =
          "A shell command that loads the server. Only its time is measured, and the figures of"
              + " wrk, hey or ApacheBench decide.")
  @Nullable String load;

  @Option(
      names = "--warm-up-load",
      paramLabel = "COMMAND",
      description = "A shell command to run before that, unmeasured.")
  @Nullable String warmUpLoad;

  @Option(
      names = "--ready-timeout",
      paramLabel = "TIME",
      converter = Times.class,
      description = "How long the server may take to start (default: 2m).")
  Duration readyTimeout = Duration.ofMinutes(2);

  void check(boolean hasTimeLimit) {
    if (ready == null && (load != null || warmUpLoad != null)) {
      throw new BadInputException(
          "a load needs --ready URL or HOST:PORT, to know when the server has started");
    } else if (ready != null && load == null && !hasTimeLimit) {
      throw new BadInputException(
          "--ready needs --load COMMAND, or --seconds for a load that comes from elsewhere");
    } else if ((load != null && load.isBlank()) || (warmUpLoad != null && warmUpLoad.isBlank())) {
      throw new BadInputException("a load's command is empty");
    } else if (ready != null) {
      var unused = new Readiness(ready);
    }
  }
}
