package io.rmrscope.samples.overhead;

import static io.rmrscope.samples.overhead.Arm.ASYNC_PROFILER;
import static io.rmrscope.samples.overhead.Arm.BASELINE_SAMPLED;
import static io.rmrscope.samples.overhead.Arm.JFR;
import static io.rmrscope.samples.overhead.Arm.JMX_EXPORTER;
import static io.rmrscope.samples.overhead.Arm.NONE;
import static io.rmrscope.samples.overhead.Arm.SAMPLED;

import io.rmrscope.samples.overhead.work.Churn;
import io.rmrscope.samples.overhead.work.FirstLine;
import io.rmrscope.samples.overhead.work.LockBenchmarks;
import io.rmrscope.samples.overhead.work.TimeoutWave;
import java.io.IOException;
import java.util.Map;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The rows that time one thing: making a lock, starting the JVM, or a wave of timeouts. */
final class Speed {
  private Speed() {}

  static void making(Plan plan, Table table) throws Exception {
    Samples nanos =
        plan.paired(
            3, plan.arms(NONE, SAMPLED, JFR, ASYNC_PROFILER), trial -> jmh("make", plan, trial));
    table.differences("Making a lock, extra", "ns", nanos, 0, Map.of(SAMPLED, Goal.atMost(50, 10)));
  }

  static void startup(Plan plan, Table table) throws Exception {
    Samples millis =
        plan.paired(
            5,
            plan.arms(NONE, SAMPLED, BASELINE_SAMPLED, JMX_EXPORTER, JFR, ASYNC_PROFILER),
            Speed::millisToMain);
    table.ratio(
        "Time until main, to the JMX exporter's",
        SAMPLED,
        millis.of(SAMPLED),
        millis.of(JMX_EXPORTER),
        "ms",
        Goal.atMost(1, 0.5));
    if (millis.has(BASELINE_SAMPLED)) {
      Series base = millis.of(BASELINE_SAMPLED);
      table.ratio(
          "The same, to the baseline's",
          SAMPLED,
          millis.of(SAMPLED),
          base,
          "ms",
          Goal.atMost(1, 1));
    }
    table.ratios("Time until main", "ms", millis, 0, Map.of());
  }

  static void timeouts(Plan plan, Table table) throws Exception {
    long threads = plan.scaled(Churn.VIRTUAL ? 5_000 : 1_000);
    Samples millis =
        plan.paired(
            3,
            plan.arms(NONE, SAMPLED),
            trial -> trial.run(TimeoutWave.class, threads, plan.scaled(3_000)));
    table.ratios("A wave of " + threads + " timeouts, until its end", "ms", millis, 0, Map.of());
    table.ratios("Its CPU time", "ms", millis, 1, Map.of());
    table.ratios("The CPU time of a second wave", "ms", millis, 3, Map.of());
  }

  /** One long iteration gives the mean over many sampling cycles, their windows included. */
  private static double[] jmh(String method, Plan plan, Trial trial) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(LockBenchmarks.class.getName() + "." + method + "$")
            .forks(1)
            .jvmArgs(trial.jvmOptions().toArray(String[]::new))
            .warmupIterations(4)
            .warmupTime(TimeValue.milliseconds(plan.scaled(450)))
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds(plan.scaled(700)))
            .shouldFailOnError(true)
            .build();
    // JMH passes on what its fork prints, and standard output is for the table alone.
    Runner runner =
        new Runner(
            options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT));
    return new double[] {runner.runSingle().getPrimaryResult().getScore()};
  }

  private static double[] millisToMain(Trial trial) throws IOException, InterruptedException {
    ProcessBuilder command = trial.lenient().command(FirstLine.class);
    long start = System.nanoTime();
    Process jvm = command.start();
    int first = jvm.getInputStream().read();
    long nanos = System.nanoTime() - start;
    if (jvm.waitFor() != 0 || first != FirstLine.SIGN) {
      throw new IOException("main did not run first, with " + trial.arm().label);
    }
    return new double[] {nanos / 1e6};
  }
}
