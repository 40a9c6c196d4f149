package io.rmrscope.ab;

import io.rmrscope.launch.Progress;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.report.ReportJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a program that drives itself, to its end or for {@code limit}. */
record ProgramRunner(
    Program program, @Nullable Duration limit, Supervisor supervisor, Progress progress)
    implements Runner {

  /** The exit code of a JVM that was asked to end. */
  private static final int TERMINATED = 143;

  @Override
  public @Nullable Result run(List<String> options, Path stem, String what)
      throws Failure, IOException, InterruptedException {
    Path file = Runner.reportOf(stem);
    Path log = Runner.logOf(stem);
    ProcessBuilder command = new ProcessBuilder(program.commandWith(options, file));
    Supervisor.Ending ending = supervisor.run(command, log, limit, progress, what);
    if (supervisor.interrupted()) {
      return null;
    } else if (ending.exit() != 0 && !(ending.stopped() && ending.exit() == TERMINATED)) {
      throw new Failure("ended with exit code " + ending.exit(), log);
    } else if (!Files.exists(file)) {
      throw new Failure("wrote no report; did it halt, or set rmrscope.report itself?", log);
    }
    return new Result(ReportJson.read(file), log, null);
  }
}
