package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Report;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConclusionTest {
  /** One run for each rate. One acquire in fifty waits for {@code tail}. */
  private static Side side(String algorithm, long tail, long... rates) {
    List<Report> runs =
        Arrays.stream(rates)
            .mapToObj(
                rate ->
                    DeployTest.steady(lock(NAME).algorithm(algorithm), rate, 0, 100, 7)
                        .waits(tail, rate / 5))
            .map(lock -> run(lock).build())
            .toList();
    return new Side(algorithm, runs).withPattern("com.acme.*");
  }

  private static Conclusion conclude(Side a, Side... candidates) {
    List<Conclusion> all =
        Conclusion.allOf(Comparisons.of(a, List.of(candidates), id -> true, Rules.DEFAULT));
    assertThat(all).hasSize(1);
    return all.get(0);
  }

  private static Side jdk() {
    return side("jdk", 10_000, 990, 1000, 1010);
  }

  @Test
  void aWinnerWithALongerTailHasItsPriceNamed() {
    Conclusion conclusion =
        conclude(
            jdk(),
            side("ttas", 10_000, 1190, 1200, 1210),
            side("fissile", 40_000, 1485, 1500, 1515));
    assertThat(conclusion.sentence())
        .startsWith("fissile beats jdk for Cache.lock: throughput +50.0%. The price: wait.p99 +")
        .endsWith("not tested against fissile: ttas.");
  }

  @Test
  void aLoserAndATieLeaveTheBaseline() {
    Conclusion lost = conclude(jdk(), side("mcs", 10_000, 495, 500, 505));
    assertThat(lost.sentence())
        .isEqualTo("Keep jdk for Cache.lock. mcs is worse: throughput -50.0%.");
    assertThat(lost.adoption()).isNull();
    Conclusion tie = conclude(jdk(), side("mcs", 10_000, 990, 1000, 1010));
    assertThat(tie.sentence()).startsWith("Keep jdk for Cache.lock. mcs makes no difference.");
    assertThat(tie.winner()).isNull();
  }

  @Test
  void aShorterTailDoesNotWinWhileThroughputLeansTheOtherWay() {
    assertThat(conclude(jdk(), side("mcs", 2_000, 500, 700, 900)).sentence())
        .startsWith("No winner yet")
        .containsPattern("About \\d+ more runs a side would settle throughput.$");
  }

  @Test
  void aLoadToolsFiguresOverruleTheLocks() {
    Side a = jdk().withLoad(Metric.LOAD_THROUGHPUT, 499, 500, 501);
    Side b = side("fissile", 10_000, 1990, 2000, 2010);
    assertThat(conclude(a, b.withLoad(Metric.LOAD_THROUGHPUT, 501, 499, 500)).sentence())
        .startsWith("Keep jdk. fissile makes no difference.");
    assertThat(
            conclude(
                    a.withLoad(Metric.LOAD_P99, 8e6, 8.1e6, 8.2e6),
                    b.withLoad(Metric.LOAD_THROUGHPUT, 501, 499, 500)
                        .withLoad(Metric.LOAD_P99, 4e6, 4.05e6, 4.1e6))
                .sentence())
        .isEqualTo("fissile beats jdk: load.p99 -50.0%.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mcs.2    | swap=a.*:mcs            | Lock putLock = Locks.create("mcs", 64);
          jdk-fair | swap=a.*:jdk-fair       | Lock putLock = new ReentrantLock(true);
          bravo    | swapReadWrite=a.*:bravo | ReadWriteLock putLock = Locks.readWrite("bravo");
          """)
  void eachKindOfAlgorithmHasItsOwnLine(String label, String option, String code) {
    assertThat(Adoption.of(label, "a.*", new LockId("a.B.putLock", "exclusive")))
        .isEqualTo(new Adoption(option, code));
  }

  @Test
  void anIntervalHasOneNotation() {
    Change.Interval wide = new Change.Interval(34, 1.14, 576);
    Change change = new Change(Metric.WAIT, 1, 35, wide, Verdict.WORSE, null, null, false, false);
    assertThat(Wording.cells(change)).containsSequence("x35", "x2.14 to x577");
  }
}
