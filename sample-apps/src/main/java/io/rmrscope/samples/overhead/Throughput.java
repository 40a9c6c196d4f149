package io.rmrscope.samples.overhead;

import static io.rmrscope.samples.overhead.Arm.ASYNC_PROFILER;
import static io.rmrscope.samples.overhead.Arm.JFR;
import static io.rmrscope.samples.overhead.Arm.NONE;
import static io.rmrscope.samples.overhead.Arm.SAMPLED;

import io.rmrscope.samples.overhead.work.IndexingTurns;
import io.rmrscope.samples.overhead.work.OpenShop;
import io.rmrscope.samples.service.Shop;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.index.IndexWriter;

/** The rows about whole programs: the sample service, and Lucene. */
final class Throughput {
  private static final int SERVICE_TURN_MILLIS = 400;

  /** As long as the time between two scrapes, so that each JVM has one. */
  private static final int SERVICE_CYCLES = 38;

  /** On two cores the JIT compiler is busy with the shop for about this long. */
  private static final int WARM_UP_MILLIS = 45_000;

  private static final int INDEXING_TURN_MILLIS = 500;
  private static final int COLD_CYCLES = 30;
  private static final int WARM_CYCLES = 20;

  private Throughput() {}

  static void service(Plan plan, Table table) throws Exception {
    Samples pairs = new Samples();
    Samples totals = new Samples();
    for (int round = 0; round < plan.rounds(3); round++) {
      Map<Arm, Customers> customers = new EnumMap<>(Arm.class);
      Samples ofRound = new Samples();
      try (Turns turns = new Turns()) {
        turns.start(
            plan,
            armsOf(plan, round),
            OpenShop.class,
            jvm -> {
              Customers fresh = new Customers(jvm);
              customers.put(jvm.trial.arm(), fresh);
              return fresh.shop(plan.scaled(WARM_UP_MILLIS));
            });
        Turns.Turn shop = jvm -> of(customers, jvm).shop(SERVICE_TURN_MILLIS);
        turns.run(plan.scaled(SERVICE_CYCLES), shop, ofRound);
        turns.run(1, jvm -> of(customers, jvm).leave(), new Samples());
        turns.finish(Shop.class);
      }
      pairs.addAll(ofRound);
      totals.addMeans(ofRound);
    }
    Map<Arm, Goal> goal = Map.of(SAMPLED, Goal.atLeast(0.98, 0.995));
    table.ratios("Service throughput", "requests/s", totals, 0, goal);
    table.ratios("The same, turn by turn", "requests/s", pairs, 0, Map.of());
    table.ratios("Its CPU per request", "us", pairs, 1, Map.of());
    table.ratios("Its p99 latency", "us", pairs, 2, Map.of(SAMPLED, Goal.atMost(1.05, 1.01)));
  }

  private static Customers of(Map<Arm, Customers> customers, LiveJvm jvm) {
    return Objects.requireNonNull(customers.get(jvm.trial.arm()));
  }

  /** Flushes and merges fall in a few turns, so a pair is two JVMs' totals. */
  static void lucene(Plan plan, Table table) throws Exception {
    Samples cold = new Samples();
    Samples warm = new Samples();
    for (int round = 0; round < plan.rounds(5); round++) {
      try (Turns turns = new Turns()) {
        turns.start(plan, armsOf(plan, round), IndexingTurns.class, LiveJvm::read);
        cold.addMeans(index(turns, plan.scaled(COLD_CYCLES)));
        warm.addMeans(index(turns, plan.scaled(WARM_CYCLES)));
        turns.finish(IndexWriter.class);
      }
    }
    String unit = "documents/s";
    table.ratios("Lucene's first 15 s", unit, cold, 0, Map.of(SAMPLED, Goal.atLeast(0.9, 0.97)));
    table.ratios("Its next 10 s", unit, warm, 0, Map.of(SAMPLED, Goal.atLeast(0.97, 0.99)));
  }

  private static Samples index(Turns turns, long cycles) throws Exception {
    Samples rates = new Samples();
    turns.run(cycles, jvm -> jvm.ask(INDEXING_TURN_MILLIS), rates);
    return rates;
  }

  private static List<Arm> armsOf(Plan plan, int round) {
    return Plan.inTurn(plan.arms(NONE, SAMPLED, JFR, ASYNC_PROFILER), round);
  }
}
