package io.rmrscope.samples.overhead;

import static io.rmrscope.samples.overhead.Arm.BASELINE_SAMPLED;
import static io.rmrscope.samples.overhead.Arm.NONE;
import static io.rmrscope.samples.overhead.Arm.SAMPLED;

import io.rmrscope.samples.overhead.work.QuietSites;
import java.util.List;
import java.util.Map;

/** The rows about 1,000 locks that are each taken 100 times a second: the CPU, and reading them. */
final class ManyLocks {
  private static final int RUN_MILLIS = 60_000;
  private static final int TURN_MILLIS = 200;
  private static final int READS = 21;
  private static final List<String> PATHS = List.of("/metrics", "/page.json");

  /** The default budget for a minute, and three seconds. */
  private static final double MOST_SECONDS = 0.6 + 3;

  private ManyLocks() {}

  static void measure(Plan plan, Table table) throws Exception {
    Samples seconds = new Samples();
    Samples millis = new Samples();
    for (int round = 0; round < plan.rounds(2); round++) {
      try (Turns turns = new Turns()) {
        List<Arm> arms = Plan.inTurn(plan.arms(NONE, SAMPLED, BASELINE_SAMPLED), round);
        turns.start(
            plan, arms, QuietSites.class, jvm -> runFor(jvm, plan.scaled(RUN_MILLIS), seconds));
        turns.run(READS, ManyLocks::read, millis);
        turns.finish(QuietSites.class);
      }
    }
    Goal goal = Goal.atMost(MOST_SECONDS, MOST_SECONDS);
    table.differences(
        "CPU for a minute of 1,000 quiet locks", "s", seconds, 0, Map.of(SAMPLED, goal));
    for (int column = 0; column < PATHS.size(); column++) {
      String what = "CPU for " + PATHS.get(column) + " with 1,000 entries";
      table.value(what, SAMPLED, millis.of(SAMPLED, column), " ms");
      if (millis.has(BASELINE_SAMPLED)) {
        Series base = millis.of(BASELINE_SAMPLED, column);
        Goal tenth = Goal.atMost(0.1, 0.1);
        table.ratio(
            "The same, to the baseline's", SAMPLED, millis.of(SAMPLED, column), base, "ms", tenth);
      }
    }
  }

  private static double[] runFor(LiveJvm jvm, long millis, Samples seconds) throws Exception {
    double[] passages = jvm.ask(millis);
    seconds.add(jvm.trial.arm(), (double) jvm.cpuNanos() / 1e9);
    return passages;
  }

  /** Every lock is taken first, so that nothing is as it was at the last read. */
  private static double[] read(LiveJvm jvm) throws Exception {
    double[] millis = new double[PATHS.size()];
    for (int i = 0; i < millis.length && jvm.trial.arm().traces(); i++) {
      var unused = jvm.ask(TURN_MILLIS);
      long before = jvm.cpuNanos();
      jvm.trial.fetch(PATHS.get(i));
      millis[i] = (double) (jvm.cpuNanos() - before) / 1e6;
    }
    return millis;
  }
}
