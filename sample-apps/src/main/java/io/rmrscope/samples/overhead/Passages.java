package io.rmrscope.samples.overhead;

import static io.rmrscope.samples.overhead.Arm.ASYNC_PROFILER;
import static io.rmrscope.samples.overhead.Arm.BASELINE_EXACT;
import static io.rmrscope.samples.overhead.Arm.CONTENTION;
import static io.rmrscope.samples.overhead.Arm.EXACT;
import static io.rmrscope.samples.overhead.Arm.JFR;
import static io.rmrscope.samples.overhead.Arm.NONE;
import static io.rmrscope.samples.overhead.Arm.SAMPLED;

import io.rmrscope.samples.overhead.work.Idiom;
import io.rmrscope.samples.overhead.work.IdiomTurns;
import io.rmrscope.samples.overhead.work.RivalTurns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The rows that time passages and nothing else: in each idiom alone, and among rivals. */
final class Passages {
  private static final int WARM_UP_MILLIS = 5_000;
  private static final int TURN_MILLIS = 120;
  private static final int CYCLES = 10;
  private static final int[] RIVALS = {2, 32};

  private Passages() {}

  static void uncontended(Plan plan, Table table) throws Exception {
    List<Arm> arms = plan.arms(NONE, SAMPLED, CONTENTION, JFR, ASYNC_PROFILER);
    Samples nanos = idioms(plan, arms, "");
    List<Idiom> idioms = List.of(Idiom.values());
    for (int i = 0; i < idioms.size(); i++) {
      String label = idioms.get(i).label;
      Series without = nanos.of(NONE, i);
      table.ratio(label, SAMPLED, nanos.of(SAMPLED, i), without, "ns", Goal.atMost(1.5, 1.2));
      table.ratio(label, CONTENTION, nanos.of(CONTENTION, i), without, "ns", Goal.atMost(1.05, 1));
    }
    for (Arm arm : nanos.tools()) {
      List<Series> ratios = new ArrayList<>();
      for (int i = 0; i < idioms.size(); i++) {
        ratios.add(nanos.of(arm, i).over(nanos.of(NONE, i)));
      }
      Goal goal = arm == SAMPLED ? Goal.atMost(1.15, 1.05) : Goal.NONE;
      table.ratio("Geometric mean of the idioms", arm, Series.geometricMean(ratios), goal);
      Series worst = ratios.stream().max(Comparator.comparingDouble(Series::median)).orElseThrow();
      table.ratio("The worst of them", arm, worst, Goal.NONE);
    }
  }

  static void exact(Plan plan, Table table) throws Exception {
    Samples nanos = idioms(plan, plan.arms(NONE, EXACT, BASELINE_EXACT), " " + Idiom.LOCK);
    table.ratios("A traced passage", "ns", nanos, 0, Map.of());
    if (nanos.has(BASELINE_EXACT)) {
      Goal goal = Goal.atMost(0.5, 0.33);
      table.ratio(
          "The same, to the baseline's",
          EXACT,
          nanos.of(EXACT),
          nanos.of(BASELINE_EXACT),
          "ns",
          goal);
    }
  }

  private static Samples idioms(Plan plan, List<Arm> arms, String only) throws Exception {
    Samples nanos = new Samples();
    for (int round = 0; round < plan.rounds(3); round++) {
      try (Turns turns = new Turns()) {
        turns.start(
            plan,
            Plan.inTurn(arms, round),
            IdiomTurns.class,
            jvm -> warmUp(jvm, plan.scaled(WARM_UP_MILLIS), TURN_MILLIS + only));
        turns.run(plan.scaled(CYCLES), jvm -> jvm.ask(TURN_MILLIS + only), nanos);
        turns.finish(Idiom.class);
      }
    }
    return nanos;
  }

  static void contended(Plan plan, Table table) throws Exception {
    List<Arm> arms = plan.arms(NONE, SAMPLED, JFR, ASYNC_PROFILER);
    Samples[] rates = {new Samples(), new Samples()};
    for (int round = 0; round < plan.rounds(3); round++) {
      try (Turns turns = new Turns()) {
        turns.start(
            plan,
            Plan.inTurn(arms, round),
            RivalTurns.class,
            jvm -> warmUp(jvm, plan.scaled(WARM_UP_MILLIS), TURN_MILLIS + " 4"));
        for (int i = 0; i < RIVALS.length; i++) {
          String turn = TURN_MILLIS + " " + RIVALS[i];
          turns.run(plan.scaled(CYCLES), jvm -> jvm.ask(turn), rates[i]);
        }
        turns.finish(RivalTurns.class);
      }
    }
    for (int i = 0; i < RIVALS.length; i++) {
      Map<Arm, Goal> goal = Map.of(SAMPLED, Goal.atLeast(0.95, 0.98));
      table.ratios("Throughput of one lock, " + RIVALS[i] + " threads", "/s", rates[i], 0, goal);
    }
  }

  /** In turns like the measured ones, so that the compiler sees what it will have to run. */
  private static double[] warmUp(LiveJvm jvm, long millis, String turn) throws Exception {
    for (long left = millis; left > TURN_MILLIS; left -= TURN_MILLIS) {
      var unused = jvm.ask(turn);
    }
    return jvm.ask(turn);
  }
}
