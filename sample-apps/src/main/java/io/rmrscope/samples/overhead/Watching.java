package io.rmrscope.samples.overhead;

import static io.rmrscope.samples.overhead.Arm.SAMPLED;

import io.rmrscope.samples.ReportFile;
import io.rmrscope.samples.overhead.work.Crowd;
import io.rmrscope.samples.overhead.work.Indexing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows about the watcher: what it costs, and how near it comes to the time blocked. */
final class Watching {
  private static final int WARM_UP_MILLIS = 10_000;
  private static final int MEASURED_MILLIS = 20_000;
  private static final int INDEXING_MILLIS = 12_000;

  /** In the JVM's log: the uptime, and how long a stack stopped all threads or just its own. */
  private static final Pattern PAUSE =
      Pattern.compile(
          "\\[(\\d+)ms] (?:Safepoint \"ThreadDump\".*Total: |Operation: GetStackTrace.* in )(\\d+) ns");

  private Watching() {}

  static void cost(Plan plan, Table table) throws Exception {
    for (String load : List.of("idle", "contended")) {
      Samples runs = plan.paired(3, List.of(SAMPLED), trial -> cost(trial, load, plan));
      table.value("Watcher's CPU, " + load, SAMPLED, runs.of(SAMPLED, 0), "%");
      table.value("Its longest pause", SAMPLED, runs.of(SAMPLED, 1), " ms");
      table.value("Its pauses in all", SAMPLED, runs.of(SAMPLED, 2), "% of the time");
    }
  }

  private static double[] cost(Trial trial, String load, Plan plan) throws Exception {
    Path log = trial.output().resolveSibling(trial.output().getFileName() + ".log");
    long millis = plan.scaled(MEASURED_MILLIS);
    double[] printed =
        trial
            .with(
                "-Xlog:safepoint=info,handshake+task=debug:file="
                    + log
                    + ":uptimemillis:filecount=0")
            .run(Crowd.class, load, plan.scaled(WARM_UP_MILLIS), millis);
    double longest = 0;
    double sum = 0;
    for (Matcher pause = PAUSE.matcher(Files.readString(log)); pause.find(); ) {
      double length = Long.parseLong(pause.group(2)) / 1e6;
      longest = Math.max(longest, length);
      sum += Long.parseLong(pause.group(1)) >= printed[1] ? length : 0;
    }
    return new double[] {printed[0], longest, 100 * sum / (double) millis};
  }

  static void monitors(Plan plan, Table table) throws Exception {
    Samples runs =
        plan.paired(
            5,
            List.of(SAMPLED),
            trial -> {
              double recorded = trial.run(Indexing.class, plan.scaled(INDEXING_MILLIS))[0];
              return new double[] {secondsBlocked(trial.output()), recorded};
            });
    table.ratio(
        "Time blocked in Lucene, against JFR",
        SAMPLED,
        runs.of(SAMPLED, 0),
        runs.of(SAMPLED, 1),
        "s",
        Goal.between(0.8, 1.2));
  }

  private static double secondsBlocked(Path report) throws IOException {
    return ReportFile.read(report)
        .json()
        .required("locks")
        .valueStream()
        .filter(lock -> lock.required("kind").asText().equals("monitor"))
        .mapToDouble(lock -> lock.required("waitedNanos").asDouble() / 1e9)
        .sum();
  }
}
