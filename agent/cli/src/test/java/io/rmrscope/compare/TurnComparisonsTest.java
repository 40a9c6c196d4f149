package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.Turns;
import io.rmrscope.report.Turns.Sample;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TurnComparisonsTest {
  private static final long TURN = 200_000_000;
  private static final List<String> TWO = List.of("jdk", "fissile");

  @TempDir Path dir;

  /**
   * The load wanders and climbs, each turn has noise of its own, and one in thirty meets a pause.
   *
   * @param speeds of each algorithm
   */
  static List<List<Sample>> drifting(Random random, int rounds, double... speeds) {
    List<List<Sample>> all = new ArrayList<>();
    List<Integer> order = new ArrayList<>(IntStream.range(0, speeds.length).boxed().toList());
    double wander = 0;
    for (int round = 0; round < rounds; round++) {
      Sample[] samples = new Sample[speeds.length];
      Collections.shuffle(order, random);
      for (int side : order) {
        wander = 0.95 * wander + 0.08 * random.nextGaussian();
        double load = Math.exp(wander) * (1 + (double) round / rounds);
        double paused = random.nextInt(30) == 0 ? 0.8 * random.nextDouble() : 0;
        double speed = speeds[side] * Math.exp(0.1 * random.nextGaussian());
        double waits = load * load / speed * Math.exp(0.5 * random.nextGaussian());
        samples[side] =
            new Sample(
                TURN,
                Math.round(20_000 * load * speed * (1 - paused)),
                Math.round(2e7 * waits + 8 * paused * TURN),
                Math.round(5e4 * waits * Math.exp(0.5 * random.nextGaussian())),
                Math.round(3000 / speed));
      }
      all.add(List.of(samples));
    }
    return all;
  }

  static Report report(List<String> algorithms, List<List<Sample>> rounds) {
    ReportBuilder run = Runs.run().sampled();
    algorithms.forEach(
        label ->
            run.with(
                lock(NAME).algorithm(label).passages(1000, label.equals("mcs") ? 2 : 7, 2, 9, 9)));
    run.with(lock(NAME).algorithm(Turns.BETWEEN_TURNS).passages(9000, 99, 99, 9, 9));
    return run.build().withTurns(List.of(new Turns(NAME, algorithms, TURN, rounds, "com.acme.*")));
  }

  private static Comparison.Lock judge(List<List<Sample>> rounds) {
    return TurnComparisons.of(List.of(report(TWO, rounds)), id -> true, Rules.DEFAULT)
        .get(0)
        .locks()
        .get(0);
  }

  private static Change change(Metric metric, List<List<Sample>> rounds) {
    return judge(rounds).change(metric).orElseThrow();
  }

  private static List<List<Sample>> waiting(int rounds, IntFunction<Long> a, IntFunction<Long> b) {
    return IntStream.range(0, rounds)
        .mapToObj(
            i -> Stream.of(a, b).map(s -> new Sample(TURN, null, s.apply(i), null, null)).toList())
        .toList();
  }

  @Test
  void equalSidesOnADriftingLoadSeldomGetAVerdictAnywhereInTheTable() {
    Random random = new Random(1);
    for (int rounds : new int[] {12, 128}) {
      long wrong =
          Stream.generate(() -> judge(drifting(random, rounds, 1, 1)))
              .limit(VerdictRatesTest.TABLES)
              .filter(lock -> lock.changes().stream().anyMatch(Change::differs))
              .count();
      VerdictRatesTest.assertRate("false verdicts, rounds: " + rounds, wrong, 0, 0.05);
    }
  }

  @Test
  void aTenthMoreThroughputIsFoundInAMinute() {
    Random random = new Random(2);
    long found =
        Stream.generate(() -> change(Metric.THROUGHPUT, drifting(random, 128, 1, 1.1)))
            .limit(VerdictRatesTest.TABLES)
            .filter(change -> change.verdict() == Verdict.BETTER)
            .count();
    VerdictRatesTest.assertRate("a tenth found in 128 rounds", found, 0.9, 1);
  }

  @Test
  void theIntervalOfARateEndsWhereThePairedTestOfItsResidualsDoes() {
    List<List<Sample>> rounds = drifting(new Random(3), 40, 1, 1.2);
    Change.Interval interval = change(Metric.THROUGHPUT, rounds).interval();
    List<List<Sample>> warm = rounds.subList(4, 40);
    double[] a = warm.stream().mapToDouble(round -> round.get(0).acquisitions()).toArray();
    double[] b = warm.stream().mapToDouble(round -> round.get(1).acquisitions()).toArray();
    assertThat(1 + interval.estimate())
        .isCloseTo(Arrays.stream(b).sum() / Arrays.stream(a).sum(), within(1e-9));
    for (double end : new double[] {interval.low(), interval.high()}) {
      double[] scaled = Arrays.stream(a).map(x -> x * (1 + end)).toArray();
      assertThat(new TTest().pairedTTest(scaled, b)).isCloseTo(0.05 / 7, within(1e-6));
    }
  }

  @Test
  void anAlgorithmThatSeldomWaitsButThenForLongIsNotBetter() {
    Change change =
        change(Metric.WAITED, waiting(100, i -> 1_000_000L, i -> i % 30 == 29 ? 90_000_000L : 0));
    assertThat(change.b()).isCloseTo(3 * change.a(), within(1.0));
    assertThat(change.verdict()).isEqualTo(Verdict.NOT_ENOUGH_DATA);
  }

  @Test
  void waitingOnOneSideOnlyIsWorseAndOnNeitherIsNoDifference() {
    assertThat(change(Metric.WAITED, waiting(20, i -> 0L, i -> 9_000_000L + i)).verdict())
        .isEqualTo(Verdict.WORSE);
    assertThat(judge(waiting(20, i -> 0L, i -> 0L)).changes())
        .filteredOn(change -> change.metric().model() == null)
        .extracting(Change::metric, Change::verdict)
        .containsExactly(tuple(Metric.WAITED, Verdict.NO_DIFFERENCE));
  }

  @Test
  void endsWithWhatAdoptsTheWinner() throws IOException {
    List<String> three = List.of("jdk", "mcs", "fissile");
    Path file = file(report(three, drifting(new Random(4), 100, 1, 0.5, 1.4)));
    String out = Cli.run("compare", file, "--html", dir.resolve("a.html")).assertSuccess().out();
    assertThat(out)
        .contains("A = jdk (90 rounds), B = mcs (90 rounds)", "fissile beats jdk for Cache.lock")
        .containsPattern("rmr.dsm +7 +2 ")
        .doesNotContain(Turns.BETWEEN_TURNS);
    assertThat(out.lines())
        .endsWith(
            "  With the agent:  swap=com.acme.*:fissile",
            "  In code:         Lock lock = Locks.create(\"fissile\", 64);");

    Child.Result gated = Cli.run("compare", file, "--json", "--fail-if-worse", "throughput");
    JsonNode json = new ObjectMapper().readTree(gated.out());
    assertThat(gated.exit()).isEqualTo(1);
    assertThat(gated.err()).contains("worse: throughput of " + NAME + " under mcs");
    assertThat(json.at("/conclusions/0/winner").asText()).isEqualTo("fissile");
  }

  @Test
  void tooFewRoundsAndNoTurnsAreExplained() throws IOException {
    for (int rounds : new int[] {0, 4}) {
      Path few = file(report(TWO, drifting(new Random(5), rounds, 1, 2)));
      assertThat(Cli.run("compare", few).assertSuccess().out())
          .contains("No winner yet", rounds + " of the 10 rounds");
    }
    Child.Result none = Cli.run("compare", file(Runs.run().build()));
    assertThat(none.exit()).isEqualTo(2);
    assertThat(none.err()).contains("no algorithms took turns", "swap=PATTERN:jdk/fissile");
  }

  private Path file(Report report) throws IOException {
    Path file = dir.resolve("report.json");
    ReportFile.write(file, report);
    return file;
  }
}
