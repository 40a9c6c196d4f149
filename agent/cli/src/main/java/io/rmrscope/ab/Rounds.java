package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.launch.Progress;
import io.rmrscope.launch.Results;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Runs the arms round by round. A report waits in {@code logs} until its round is complete, so the
 * arms' folders always hold the same rounds.
 */
final class Rounds {
  /** The exit code of a JVM that was asked to end. */
  private static final int TERMINATED = 143;

  private final Program program;
  private final Path folder;
  private final @Nullable Duration limit;
  private final @Nullable Pattern figure;
  private final PrintWriter err;
  private final List<Run> finished = new ArrayList<>();

  /** One run of a finished round. {@code figure} is the program's own, or NaN. */
  record Run(Arm arm, Report report, double figure) {}

  Rounds(
      Program program,
      Path folder,
      @Nullable Duration limit,
      @Nullable Pattern figure,
      PrintWriter err) {
    this.program = program;
    this.folder = folder;
    this.limit = limit;
    this.figure = figure;
    this.err = err;
  }

  List<Run> finished() {
    return List.copyOf(finished);
  }

  /**
   * Returns after the last round, or early on Ctrl-C.
   *
   * @throws BadInputException if a run fails
   */
  void run(List<Arm> arms, int rounds, Supervisor supervisor)
      throws IOException, InterruptedException {
    Path logs = Files.createDirectories(folder.resolve("logs"));
    Progress progress = new Progress(err, rounds * arms.size());
    for (int round = 1; round <= rounds; round++) {
      String name = String.format(Locale.ROOT, "round-%02d", round);
      Map<Path, Run> runs = new LinkedHashMap<>();
      for (Arm arm : Arm.order(arms, round)) {
        Path log = logs.resolve(name + "-" + arm.folder() + ".log");
        Path report = logs.resolve(name + "-" + arm.folder() + ".unfinished");
        ProcessBuilder command = new ProcessBuilder(program.commandFor(arm, report));
        String what = "round " + round + " of " + rounds + ": " + arm.folder();
        Supervisor.Ending ending = supervisor.run(command, log, limit, progress, what);
        if (supervisor.interrupted()) {
          return;
        }
        runs.put(report, collect(arm, ending, report, log));
      }
      for (Map.Entry<Path, Run> run : runs.entrySet()) {
        Path home = Files.createDirectories(folder.resolve(run.getValue().arm().folder()));
        Files.move(run.getKey(), home.resolve(name + ".json"));
      }
      finished.addAll(runs.values());
    }
  }

  private Run collect(Arm arm, Supervisor.Ending ending, Path file, Path log) throws IOException {
    if (ending.exit() != 0 && !(ending.stopped() && ending.exit() == TERMINATED)) {
      throw failure(arm, "ended with exit code " + ending.exit(), log);
    }
    if (!Files.exists(file)) {
      throw failure(arm, "wrote no report; did it halt, or set rmrscope.report itself?", log);
    }
    Report report = ReportJson.read(file);
    if (report.locks().stream().noneMatch(lock -> arm.algorithm().equals(lock.key().algorithm()))) {
      List<String> names =
          report.locks().stream().map(lock -> lock.key().name()).distinct().limit(5).toList();
      throw failure(
          arm,
          "used no swapped "
              + program.lockClass()
              + " made by a class that matches "
              + program.pattern()
              + (names.isEmpty() ? "" : "; its locks include " + String.join(", ", names))
              + leftAlone(report),
          log);
    }
    return new Run(arm, report, figure == null ? Double.NaN : figureOf(arm, figure, log));
  }

  /** The agent's reason, such as that the lock is fair. */
  private static String leftAlone(Report report) {
    return report.agent().notices().stream()
        .filter(notice -> notice.contains(" left alone "))
        .findFirst()
        .map(notice -> ". " + notice)
        .orElse("");
  }

  private double figureOf(Arm arm, Pattern pattern, Path log) throws IOException {
    String last = null;
    for (Matcher matcher = pattern.matcher(Supervisor.tail(log)); matcher.find(); ) {
      last = matcher.group(1);
    }
    // Only a separator of thousands goes: 12,5 must not be read as 125.
    String digits = last == null ? "" : last.replaceAll("[,_](?=\\d{3}(?!\\d))", "");
    if (!digits.matches("\\d{1,30}(\\.\\d+)?([eE][-+]?\\d{1,2})?")) {
      String what =
          last == null
              ? "no number that matches"
              : Printable.quote(last) + ", not a number like 1,234.5, for";
      throw failure(arm, "printed " + what + " --figure " + pattern, log);
    }
    return Double.parseDouble(digits);
  }

  private BadInputException failure(Arm arm, String what, Path log) throws IOException {
    Results.showLog(log, err);
    return new BadInputException("the run with " + arm.folder() + " " + what);
  }
}
