package io.rmrscope.compare;

import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded simulations. {@code -Dtables=2000} gives the figures in docs/compare-method.md. */
class VerdictRatesTest {
  static final int TABLES = Integer.getInteger("tables", 200);

  /**
   * Five locks. Each figure has noise between runs and within them, and some runs are disturbed.
   */
  private static Report run(Random random, double machine) {
    DoubleUnaryOperator noise = deviation -> Math.exp(deviation * random.nextGaussian());
    ReportBuilder run = Runs.run();
    for (int i = 0; i < 5; i++) {
      double disturbed = random.nextInt(10) == 0 ? 2 : 1;
      double rate = 5000 / machine * noise.applyAsDouble(0.08);
      double hold = 20_000 * machine * noise.applyAsDouble(0.04);
      double wait = 9000 * machine * disturbed * noise.applyAsDouble(0.3);
      double rmrs = 5 * noise.applyAsDouble(0.1);
      LockBuilder lock = lock("a.B.lock" + i);
      long waited = 0;
      for (int second = 0; second < 10; second++) {
        long n = Math.round(rate * noise.applyAsDouble(0.05));
        long p50 = Math.round(hold * noise.applyAsDouble(0.02));
        long waits = Math.round((double) n * wait * noise.applyAsDouble(0.4));
        long p90 = Math.round(2 * hold * noise.applyAsDouble(0.1));
        long p99 = Math.round(5 * hold * disturbed * noise.applyAsDouble(0.3));
        long remote = Math.round(rmrs * (double) n);
        lock.slice(
            new Slice(
                1000L * second,
                1000,
                n,
                n,
                ModelCounts.of(2 * remote, remote),
                waits,
                n * p50,
                4,
                1 - 0.1 * random.nextDouble(),
                new Percentiles(p50, p90, p99),
                waits));
        waited += waits;
      }
      lock.passages(40_000, 9, 4, 100, 20_000)
          .passages(10_000, 14, 9, Math.round(5 * wait), 40_000);
      run.with(lock.waited(waited, 10_000));
    }
    return run.build();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5})
  void equalSidesSeldomGetAVerdictAnywhereInTheTable(int runs) {
    Random random = new Random(runs);
    int wrong = 0;
    for (int table = 0; table < TABLES; table++) {
      List<Report> a = new ArrayList<>();
      List<Report> b = new ArrayList<>();
      for (int round = 0; round < runs; round++) {
        double machine = Math.exp(0.1 * random.nextGaussian());
        a.add(run(random, machine));
        b.add(run(random, machine));
      }
      Comparison comparison = Runs.compare(a, b);
      assertThat(comparison.tests()).isEqualTo(55);
      wrong += comparison.count(Verdict.BETTER) + comparison.count(Verdict.WORSE) > 0 ? 1 : 0;
    }
    assertRate("false verdicts, runs a side: " + runs, wrong, 0, 0.05);
  }

  static void assertRate(String what, long count, double least, double most) {
    if (System.getProperty("tables") != null) {
      System.out.println(what + ": " + count + " of " + TABLES);
    }
    assertThat((double) count / TABLES).as(what).isBetween(least, most);
  }

  @Test
  void theRunsThatItAsksForMostlySettleAnOpenVerdict() {
    Random random = new Random(7);
    int settled = 0;
    for (int open = 0; open < TABLES; ) {
      List<Double> a = requests(random, 5, 1000);
      List<Double> b = requests(random, 5, 1200);
      Shortfall more = load(a, b).shortfall();
      if (more != null) {
        open++;
        a.addAll(requests(random, more.amount(), 1000));
        b.addAll(requests(random, more.amount(), 1200));
        settled += load(a, b).isOpen() ? 0 : 1;
      }
    }
    assertRate("settled by the runs asked for", settled, 0.5, 0.99);
  }

  private static List<Double> requests(Random random, long runs, double level) {
    return new ArrayList<>(
        DoubleStream.generate(() -> level * Math.exp(0.15 * random.nextGaussian()))
            .limit(runs)
            .boxed()
            .toList());
  }

  private static Change load(List<Double> a, List<Double> b) {
    Metric metric = Metric.LOAD_THROUGHPUT;
    return RunEvidence.trial(
            metric, Observation.ofRounds(metric, a), Observation.ofRounds(metric, b))
        .decide(Rules.DEFAULT, 10);
  }
}
