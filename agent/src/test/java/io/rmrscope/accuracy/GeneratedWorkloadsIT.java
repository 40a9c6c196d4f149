package io.rmrscope.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rmrscope.accuracy.app.Plan;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the default mode against what seeded workloads measure of themselves.
 *
 * <p>{@code -Pstress} runs the seeds 1 to 200, or those of {@code -Dseeds=7,20-29}. It prints the
 * errors, and keeps them with a row for each entry in {@code agent/target/workloads.txt} and {@code
 * workloads.tsv}. A seed fixes the plan; the schedule is the machine's.
 */
class GeneratedWorkloadsIT {
  private static final Path TARGET = Jvm.AGENT_JAR.getParent();

  /** An estimate of a few hundred acquisitions is off by some dozens. */
  private static final long COUNTING_SLACK = 100;

  @TempDir Path dir;

  /** Thousands of threads; hundreds that share no lock; two; and a few on most kinds of lock. */
  @Test
  void reportsWhatTheWorkloadsMeasured() {
    SoftAssertions softly = new SoftAssertions();
    Scoreboard board = new Scoreboard();
    for (long seed : new long[] {4, 5, 10, 22}) {
      List<Score> scores = run(seed);
      board.add(scores);
      scores.forEach(score -> checkOnAnyMachine(softly, score));
    }

    checkTotals(softly, board);
    softly.assertAll();
  }

  @Test
  @Tag("stress")
  void manyWorkloads() throws IOException {
    Scoreboard board = new Scoreboard();
    SoftAssertions softly = new SoftAssertions();
    for (long seed : seeds(System.getProperty("seeds", "1-200"))) {
      softly.check(
          () -> {
            List<Score> scores = run(seed);
            board.add(scores);
            scores.forEach(score -> checkNoFalseAlarm(softly, score));
          });
      board.write(TARGET.resolve("workloads.tsv"));
    }
    Files.writeString(TARGET.resolve("workloads.txt"), board.summary());
    System.out.print(board.summary());

    checkTotals(softly, board);
    softly.assertThat(board.median(Score::meanWaitError)).as("mean wait").isLessThan(0.1);
    softly.assertThat(board.median(Score::meanHoldError)).as("mean hold").isLessThan(0.1);
    // The report calls a percentile known at a risk of one in twenty.
    for (double p : new double[] {50, 99}) {
      softly.assertThat(board.wrongShare(s -> s.waitAt(p))).as("wait p" + p).isLessThan(0.05);
      softly.assertThat(board.wrongShare(s -> s.holdAt(p))).as("hold p" + p).isLessThan(0.05);
    }
    softly.assertAll();
  }

  private List<Score> run(long seed) {
    try {
      List<Score> scores = Score.of(Files.createTempDirectory(dir, "seed"), seed);
      assertThat(scores).isNotEmpty();
      return scores;
    } catch (IOException | RuntimeException | AssertionError e) {
      throw new AssertionError("seed " + seed + ": " + Plan.of(seed), e);
    }
  }

  private static void checkNoFalseAlarm(SoftAssertions softly, Score score) {
    softly.assertThat(score.falseAlarms()).as("false alarms, %s", score).isEmpty();
    if (!score.truth().kind().excludes()) {
      softly.assertThat(score.waited()).as("time waited, %s", score).isZero();
    }
  }

  private static void checkTotals(SoftAssertions softly, Scoreboard board) {
    softly.assertThat(board.median(Score::waitedError)).as("time waited").isLessThan(0.1);
    softly.assertThat(board.median(Score::acquisitionsError)).as("acquisitions").isLessThan(0.1);
  }

  /**
   * What must hold however the threads were scheduled. One pause of hundreds of threads can put a
   * single entry off by more than a tenth, so that bound is left to the medians.
   */
  private static void checkOnAnyMachine(SoftAssertions softly, Score score) {
    checkNoFalseAlarm(softly, score);
    softly
        .assertThat(score.waited())
        .as("time waited, %s", score)
        .isCloseTo(score.trueWaited(), within(score.trueWaited() / 2 + lostCpuNanos(score)));
    long acquisitions = score.truth().acquisitions();
    softly
        .assertThat(score.acquisitions())
        .as("acquisitions, %s", score)
        .isCloseTo(acquisitions, within(acquisitions / 2 + COUNTING_SLACK));
  }

  /**
   * A thread may lose the CPU after the workload's clock has started and before the lock's first
   * attempt, or on its way back. This allows a hundredth of the threads' time for that.
   */
  private static long lostCpuNanos(Score score) {
    int preemptible = score.plan().virtual() ? 8 : score.plan().threads();
    return Score.LEAST_WAITED_NANOS + preemptible * Plan.NANOS / 100;
  }

  private static long[] seeds(String ranges) {
    return Arrays.stream(ranges.split(",", -1))
        .map(
            range ->
                Arrays.stream(range.strip().split("-", 2)).mapToLong(Long::parseLong).toArray())
        .flatMapToLong(ends -> LongStream.rangeClosed(ends[0], ends[ends.length - 1]))
        .toArray();
  }
}
