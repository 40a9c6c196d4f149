package io.rmrscope.ab;

import io.rmrscope.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A way to run the program once. */
interface Runner {

  /** {@code output} is that of whatever drove the locks: the program, or its load. */
  record Result(Report report, Path output, @Nullable LoadFigures load) {}

  /** A run that cannot be used. The message goes on from "the run with X". */
  final class Failure extends Exception {
    private static final long serialVersionUID = 1;

    /** The log that shows why. */
    final transient Path log;

    Failure(String what, Path log) {
      super(what);
      this.log = log;
    }
  }

  /**
   * Leaves the report in {@code STEM.unfinished} and the program's output in {@code STEM.log}.
   *
   * @param options for the agent, each {@code key=value}
   * @param what how the progress display names this run
   * @return null if the user interrupted it
   */
  @Nullable Result run(List<String> options, Path stem, String what)
      throws Failure, IOException, InterruptedException;

  static Path reportOf(Path stem) {
    return Path.of(stem + ".unfinished");
  }

  static Path logOf(Path stem) {
    return Path.of(stem + ".log");
  }
}
