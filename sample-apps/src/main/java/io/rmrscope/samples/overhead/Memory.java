package io.rmrscope.samples.overhead;

import static io.rmrscope.samples.overhead.Arm.BASELINE_SAMPLED;
import static io.rmrscope.samples.overhead.Arm.EXACT;
import static io.rmrscope.samples.overhead.Arm.NONE;
import static io.rmrscope.samples.overhead.Arm.SAMPLED;

import io.rmrscope.samples.overhead.work.Allocation;
import io.rmrscope.samples.overhead.work.Churn;
import io.rmrscope.samples.overhead.work.ManySites;
import java.util.Locale;
import java.util.Map;

/** The rows about the Java heap. The two profilers keep their data outside it. */
final class Memory {
  /** Below this, no passage allocates as a rule: the smallest object has 16 bytes. */
  private static final double NO_BYTES = 0.1;

  private Memory() {}

  static void allocation(Plan plan, Table table) throws Exception {
    Samples bytes =
        plan.paired(
            2,
            plan.arms(NONE, SAMPLED, EXACT),
            trial -> {
              double[] perPassage = trial.run(Allocation.class, plan.scaled(3_000));
              trial.verifyTraced(Allocation.class);
              return perPassage;
            });
    Map<Arm, Goal> goals =
        Map.of(
            SAMPLED,
            Goal.atMost(NO_BYTES, NO_BYTES),
            EXACT,
            new Goal("aim " + NO_BYTES, value -> true, value -> value <= NO_BYTES));
    table.differences("Allocation per passage, extra", "B", bytes, 0, goals);
  }

  static void retained(Plan plan, Table table) throws Exception {
    long locks = plan.scaled(10_000_000);
    long threads = plan.scaled(Churn.VIRTUAL ? 1_000_000 : 5_000);
    Samples mib =
        plan.paired(
            2,
            plan.arms(NONE, SAMPLED, BASELINE_SAMPLED),
            trial -> trial.run(Churn.class, locks, threads, trial.arm() == SAMPLED ? 10 : 1));
    String what =
        String.format(
            Locale.ROOT,
            "Heap retained after %,d locks and %,d %s threads",
            locks,
            threads,
            Churn.VIRTUAL ? "virtual" : "platform");
    table.differences(what, "MiB", mib, 0, Map.of(SAMPLED, Goal.atMost(32, 16)));
    table.difference(
        "Its growth by ten times that work",
        SAMPLED,
        mib.of(SAMPLED, 1),
        mib.of(SAMPLED, 0),
        "MiB",
        Goal.atMost(1, 1));
  }

  /** Short slices, so that every entry has all the slices that it will ever keep. */
  static void entries(Plan plan, Table table) throws Exception {
    Samples bytes =
        plan.paired(
            2,
            plan.arms(NONE, SAMPLED, EXACT),
            trial ->
                trial
                    .with("-Drmrscope.slice=250ms")
                    .run(ManySites.class, 1_000, plan.scaled(28_000)));
    Goal goal = Goal.atMost(10_000, 10_000);
    table.differences(
        "Heap for each busy entry", "B", bytes, 0, Map.of(SAMPLED, goal, EXACT, goal));
  }
}
