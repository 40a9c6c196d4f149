package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.compare.Runs.change;
import static io.rmrscope.compare.Runs.compare;
import static io.rmrscope.compare.Runs.holds;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.compare.Runs.slice;
import static io.rmrscope.compare.Runs.sliced;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.report.Reports;
import io.rmrscope.testing.LockBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonsTest {
  @Test
  void intervalAcrossRunsIsWelchsOnLogarithmsWithBonferronisCorrection() {
    double[] a = {10_000, 10_400, 9_700, 10_100};
    double[] b = {12_000, 13_500, 12_800, 12_200, 13_100};
    Change.Interval interval = change(Metric.HOLD, holds(a), holds(b)).interval();

    // Shifted by either end of the interval, B is exactly on the edge of the library's own test.
    for (double end : new double[] {interval.low(), interval.high()}) {
      double[] logA = Arrays.stream(a).map(Math::log).toArray();
      double[] logB = Arrays.stream(b).map(x -> Math.log(x / (1 + end))).toArray();
      assertThat(new TTest().tTest(logA, logB)).isCloseTo(0.05 / 9, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"1.25, WORSE", "0.8, BETTER", "1.03, NO_DIFFERENCE", "1, NO_DIFFERENCE"})
  void aCertainChangeIsCalledUnlessItIsTooSmall(double factor, Verdict verdict) {
    List<Report> b = holds(9_990 * factor, 10_000 * factor, 10_010 * factor);
    assertThat(change(Metric.HOLD, holds(9_990, 10_000, 10_010), b).verdict()).isEqualTo(verdict);
  }

  @Test
  void aWideIntervalIsNotEnoughDataRatherThanNoDifference() {
    Change change = change(Metric.HOLD, holds(5_000, 10_000, 20_000), holds(5_000, 10_000, 20_000));
    assertThat(change.verdict()).isEqualTo(Verdict.NOT_ENOUGH_DATA);
    assertThat(change.worseRuledOut()).isFalse();
  }

  @Test
  void aRenamedLockPairsAndIsChosenByEitherName() {
    Side old = new Side("a", List.of(run(lock("Elf.make").passages(100, 7, 2, 500, 9)).build()));
    LockBuilder today = lock(NAME).aliases("Elf.make").passages(100, 7, 2, 500, 9);
    List<Side> renamed = List.of(new Side("b", List.of(run(today).build())));
    for (String name : List.of(NAME, "Elf.make")) {
      Comparison comparison =
          Comparisons.of(old, renamed, id -> id.name().equals(name), Rules.DEFAULT).get(0);
      assertThat(comparison.locks()).extracting(lock -> lock.id().name()).containsExactly(NAME);
      assertThat(comparison.onlyA()).isEmpty();
      assertThat(comparison.onlyB()).isEmpty();
    }
  }

  @Test
  void twoSteadyRunsMayStillDifferByChance() {
    assertThat(change(Metric.HOLD, holds(20_000), holds(22_000)).verdict())
        .isEqualTo(Verdict.NOT_ENOUGH_DATA);
    assertThat(change(Metric.HOLD, holds(20_000), holds(25_000)).verdict())
        .isEqualTo(Verdict.WORSE);
  }

  @Test
  void aSingleRunIsGivenTheOtherSidesNoise() {
    assertThat(change(Metric.HOLD, holds(14_000, 20_000, 28_000, 19_000), holds(30_000)).verdict())
        .isEqualTo(Verdict.NOT_ENOUGH_DATA);
  }

  @Test
  void aFixedCountIsCalledFromOneShortRunWithoutSlices() {
    List<Report> a = List.of(run(lock(NAME).passages(40, 7, 0, 50, 50)).build());
    List<Report> b =
        List.of(run(lock(NAME).type("Mcs").algorithm("mcs").passages(40, 2, 0, 90, 50)).build());

    assertThat(change(Metric.RMR_DSM, a, b).interval()).isEqualTo(new Change.Interval(-5, -5, -5));
    assertThat(change(Metric.RMR_DSM, a, b).verdict()).isEqualTo(Verdict.BETTER);
    assertThat(change(Metric.RMR_CC, a, b).verdict()).isEqualTo(Verdict.NO_DIFFERENCE);
    assertThat(change(Metric.WAIT, a, b).verdict()).isEqualTo(Verdict.NOT_ENOUGH_DATA);
    assertThat(change(Metric.FAIRNESS, a, b).reason()).isEqualTo("too few time slices in A and B");
  }

  @Test
  void warmUpAndTheLastSliceAreDropped() {
    List<Report> cold = List.of(sliced(i -> i < 2 || i == 9 ? 900_000 : 20_000));
    Change change = change(Metric.HOLD_MEAN, holds(20_000), cold);
    assertThat(change.b()).isCloseTo(20_000, within(1e-6));
  }

  @Test
  void aDescheduledHolderDoesNotHideALongerHold() {
    List<Report> a = List.of(sliced(i -> i == 4 ? 300_000 : 20_000));
    List<Report> b = List.of(sliced(i -> i == 6 ? 90_000 : 25_000));
    assertThat(change(Metric.HOLD, a, b).verdict()).isEqualTo(Verdict.WORSE);
    assertThat(change(Metric.HOLD_MEAN, a, b).verdict()).isEqualTo(Verdict.NOT_ENOUGH_DATA);
  }

  @Test
  void runsInRoundsArePairedSoThatDriftCancels() {
    double[] a = {10_000, 20_000, 14_000, 30_000, 9_000};
    double[] b = {12_400, 25_300, 17_400, 38_000, 11_200};
    assertThat(change(Metric.HOLD, holds(a), holds(b)).verdict())
        .isEqualTo(Verdict.NOT_ENOUGH_DATA);

    List<List<Report>> sides = Runs.inRounds(a, b);
    List<Report> shuffled = new ArrayList<>(sides.get(1));
    Collections.reverse(shuffled);
    Change change = change(Metric.HOLD, sides.get(0), shuffled);
    assertThat(change.verdict()).isEqualTo(Verdict.WORSE);
    double[] logA = Arrays.stream(a).map(Math::log).toArray();
    double[] logB =
        Arrays.stream(b).map(x -> Math.log(x / (1 + change.interval().low()))).toArray();
    assertThat(new TTest().pairedTTest(logA, logB)).isCloseTo(0.05 / 9 / 2, within(1e-6));
  }

  @Test
  void roundsWithoutDriftKeepWelchsIntervalAtHalfTheError() {
    double[] a = {10_000, 10_400, 9_700, 10_100};
    double[] b = {13_000, 12_000, 13_500, 12_200};
    List<List<Report>> sides = Runs.inRounds(a, b);
    double low = change(Metric.HOLD, sides.get(0), sides.get(1)).interval().low();
    double[] logA = Arrays.stream(a).map(Math::log).toArray();
    double[] logB = Arrays.stream(b).map(x -> Math.log(x / (1 + low))).toArray();
    assertThat(new TTest().tTest(logA, logB)).isCloseTo(0.05 / 9 / 2, within(1e-6));
  }

  @Test
  void aBurstInsideOneSliceHasNoThroughput() {
    LockBuilder lock = lock(NAME).passages(1000, 7, 2, 500, 100).slice(slice(0, 900, 1000, 100));
    List<Report> burst = List.of(run(lock).build());
    assertThat(change(Metric.THROUGHPUT, burst, burst).interval()).isNull();
  }

  @Test
  void throughputCountsIdleTimeAndSlicesOfAnyLength() {
    // From 2 s to 9 s: 400 + 100 + 200 acquisitions, with 3 s idle.
    LockBuilder lock = lock(NAME).passages(800, 7, 2, 500, 100);
    Stream.of(
            slice(0, 2000, 50, 100),
            slice(2000, 2000, 400, 100),
            slice(6000, 1000, 100, 100),
            slice(7000, 1000, 200, 100),
            slice(9000, 1000, 50, 100))
        .forEach(lock::slice);
    assertThat(change(Metric.THROUGHPUT, holds(100), List.of(run(lock).build())).b())
        .isCloseTo(100, within(1e-9));
  }

  @Test
  void threadsThatTakeWholeSlicesInTurnAreUnfair() {
    LockBuilder lock = lock(NAME).passages(1000, 7, 2, 500, 100);
    for (int i = 0; i < 10; i++) {
      lock.slice(
          new Slice(
              i * 1000L,
              1000,
              100,
              100,
              ModelCounts.of(700, 200),
              1,
              1,
              i == 2 ? 4 : 1,
              1,
              null,
              null));
    }
    // One of the seven kept slices is even, and in six one thread of four has it all.
    assertThat(change(Metric.FAIRNESS, holds(100), List.of(run(lock).build())).b())
        .isCloseTo((1 + 6 * 0.25) / 7, within(1e-9));
  }

  @Test
  void aMergedReportIsOneRunWithoutSlices() {
    Comparison comparison = compare(List.of(Reports.merge(holds(100, 100, 100))), holds(100));
    assertThat(comparison.locks().get(0).warmUpDropped()).isFalse();
    assertThat(comparison.notes()).anyMatch(note -> note.contains("merged report"));
  }

  @Test
  void aSideWhoseLocksPayLessForTheirProbesIsPointedOut() {
    LockBuilder busy = LockBuilder.lock(Runs.NAME).passages(1000, 7, 2, 500, 10_000);
    List<Report> plain = List.of(Runs.run(busy).sampled().build());
    List<Report> a = List.of(Runs.run(busy).sampled().arm("a").build());
    List<Report> b = List.of(Runs.run(busy).sampled().arm("b").build());

    assertThat(compare(plain, b).notes()).anyMatch(note -> note.startsWith("Side A ran without"));
    assertThat(compare(a, b).notes()).noneMatch(note -> note.contains("ran without"));
  }

  @Test
  void partlySwappedInstancesAreOneLockAndAMonitorHasOnlyWaits() {
    LockBuilder monitor = lock("a.Monitor").monitor().waits(2_000_000, 40);
    Report a = run(lock(NAME).passages(200, 7, 0, 1, 1), monitor).build();
    LockBuilder swapped = lock(NAME).algorithm("mcs").passages(100, 3, 0, 1, 1);
    Report b = run(lock(NAME).passages(100, 7, 0, 1, 1), swapped, monitor).build();

    List<Comparison.Lock> locks = compare(List.of(a), List.of(b)).locks();
    assertThat(locks.get(0).kindB()).isEqualTo("ReentrantLock + mcs");
    assertThat(locks.get(0).changes().get(0).b()).isEqualTo(5);
    assertThat(locks.get(1).changes())
        .extracting(Change::metric)
        .containsExactly(Metric.WAITED, Metric.WAIT, Metric.WAIT_P99);
  }

  /** Runs differ by 4%, and slices wander within them. A test on slices alone would fail here. */
  @ParameterizedTest
  @CsvSource({"1, 1, 0, 5", "2, 1, 0, 5", "5, 1, 0, 5", "5, 1.25, 90, 100"})
  void simulatedErrorRates(int runs, double factor, int fewestCalls, int mostCalls) {
    Random random = new Random(1);
    long calls =
        IntStream.range(0, 100)
            .mapToObj(i -> change(Metric.HOLD, noisy(random, runs, 1), noisy(random, runs, factor)))
            .filter(
                change -> change.verdict() == Verdict.WORSE || change.verdict() == Verdict.BETTER)
            .count();
    assertThat(calls).isBetween((long) fewestCalls, (long) mostCalls);
  }

  private static List<Report> noisy(Random random, int runs, double factor) {
    return Stream.generate(
            () -> {
              double level = 20_000 * factor * Math.exp(0.04 * random.nextGaussian());
              double[] wander = {0};
              return sliced(
                  i -> {
                    wander[0] = 0.8 * wander[0] + 0.01 * random.nextGaussian();
                    return level * (1 + wander[0]);
                  });
            })
        .limit(runs)
        .toList();
  }
}
