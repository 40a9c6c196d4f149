package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.findings.Ranked;
import io.rmrscope.launch.Results;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.report.Report;
import io.rmrscope.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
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
  private final Program program;
  private final Path folder;
  private final Path logs;
  private final @Nullable Pattern figure;
  private final PrintWriter err;
  private final List<Run> finished = new ArrayList<>();

  /** One run of a finished round. {@code figure} is the program's or load's throughput, or NaN. */
  record Run(Arm arm, Report report, double figure, @Nullable LoadFigures load) {
    Run(Arm arm, Report report, double figure) {
      this(arm, report, figure, null);
    }

    double p99Nanos() {
      return load == null ? Double.NaN : load.p99Nanos();
    }
  }

  Rounds(Program program, Path folder, @Nullable Pattern figure, PrintWriter err)
      throws IOException {
    this.program = program;
    this.folder = folder;
    this.logs = Files.createDirectories(folder.resolve("logs"));
    this.figure = figure;
    this.err = err;
  }

  List<Run> finished() {
    return List.copyOf(finished);
  }

  /** Chooses algorithms by a run that counts for none of them. Returns none on Ctrl-C. */
  List<String> chooseAlgorithms(Runner runner) throws IOException, InterruptedException {
    try {
      Path stem = logs.resolve("trial");
      Runner.Result trial =
          runner.run(
              Candidates.trialOptions(program.pattern()), stem, "a trial, to choose algorithms");
      if (trial == null) {
        return List.of();
      }
      Candidates chosen =
          Candidates.from(trial.report())
              .orElseThrow(() -> nothingSwapped("lock", trial.report(), stem));
      err.println(
          Printable.of(
              "Trying -a " + String.join(",", chosen.algorithms()) + ": " + chosen.reason() + "."));
      return chosen.algorithms();
    } catch (Runner.Failure e) {
      throw explained("the trial run", e);
    }
  }

  /**
   * Returns after the last round, or early on Ctrl-C.
   *
   * @throws BadInputException if a run fails
   */
  void run(List<Arm> arms, int rounds, Runner runner) throws IOException, InterruptedException {
    for (int round = 1; round <= rounds; round++) {
      String name = String.format(Locale.ROOT, "round-%02d", round);
      Map<Path, Run> runs = new LinkedHashMap<>();
      for (Arm arm : Arm.order(arms, round)) {
        Path stem = logs.resolve(name + "-" + arm.folder());
        String what = "round " + round + " of " + rounds + ": " + arm.folder();
        try {
          Runner.Result result = runner.run(program.optionsFor(arm), stem, what);
          if (result == null) {
            return;
          }
          runs.put(Runner.reportOf(stem), collect(arm, result, stem));
        } catch (Runner.Failure e) {
          throw explained("the run with " + arm.folder(), e);
        }
      }
      for (Map.Entry<Path, Run> run : runs.entrySet()) {
        Path home = Files.createDirectories(folder.resolve(run.getValue().arm().folder()));
        Files.move(run.getKey(), home.resolve(name + ".json"));
      }
      finished.addAll(runs.values());
    }
  }

  private Run collect(Arm arm, Runner.Result result, Path stem) throws IOException, Runner.Failure {
    Report report = result.report();
    if (report.locks().stream().noneMatch(lock -> arm.algorithm().equals(lock.key().algorithm()))) {
      throw nothingSwapped(arm.lockClass(), report, stem);
    }
    LoadFigures load = result.load();
    double ofLoad = load == null ? Double.NaN : load.perSecond();
    return new Run(arm, report, figure == null ? ofLoad : figureOf(figure, result.output()), load);
  }

  private Runner.Failure nothingSwapped(String kind, Report report, Path stem) {
    List<String> names =
        Ranked.costliestFirst(report).stream()
            .map(entry -> entry.lock().key().name())
            .distinct()
            .limit(5)
            .toList();
    return new Runner.Failure(
        "used no swapped "
            + kind
            + " made by a class that matches "
            + program.pattern()
            + " while it was measured"
            + (names.isEmpty() ? "" : "; its locks include " + String.join(", ", names))
            + leftAlone(report),
        Runner.logOf(stem));
  }

  /** The agent's reason, such as that the lock is fair. */
  private static String leftAlone(Report report) {
    return report.agent().notices().stream()
        .filter(notice -> notice.contains(" left alone "))
        .findFirst()
        .map(notice -> ". " + notice)
        .orElse("");
  }

  private static double figureOf(Pattern pattern, Path log) throws IOException, Runner.Failure {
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
      throw new Runner.Failure("printed " + what + " --figure " + pattern, log);
    }
    return Double.parseDouble(digits);
  }

  private BadInputException explained(String run, Runner.Failure failure) throws IOException {
    Results.showLog(failure.log, err);
    return new BadInputException(run + " " + failure.getMessage(), failure);
  }
}
