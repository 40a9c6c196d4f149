package io.rmrscope.accuracy;

import static io.rmrscope.accuracy.app.Phased.Step.BURSTS;
import static io.rmrscope.accuracy.app.Phased.Step.FAST;
import static io.rmrscope.accuracy.app.Phased.Step.QUEUED;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.rmrscope.accuracy.app.Phased;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sampled mode against exact mode, on the same passages in several orders. */
class PhasesIT {
  /** Once threads have queued, each release also reads the status of the node that one left. */
  private static final long HEAD_NODE = 1;

  /** A passage that meets no one makes seven accesses, and writes two variables. */
  private static final long UNCONTENDED_DSM = 7 + HEAD_NODE;

  private static final long UNCONTENDED_CC = 2;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"QUEUED IDLE FAST TURNS BURSTS", "FAST BURSTS IDLE TURNS QUEUED"})
  void countsAndPercentiles(String order) {
    LockReport exact = run("mode=exact", order);
    LockReport sampled = run("mode=sampled", order);

    assertSoftly(softly -> checkOnAnyMachine(softly, order, exact, sampled));
  }

  /**
   * Mean times need a quiet machine: on a busy one, they differ between two exact runs too. Mean cc
   * rests on few passages, and varies with which of them are traced.
   */
  @Tag("stress")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "QUEUED IDLE FAST TURNS BURSTS",
        "FAST BURSTS IDLE TURNS QUEUED",
        "IDLE IDLE IDLE BURSTS QUEUED FAST TURNS",
        "TURNS FAST QUEUED IDLE BURSTS",
        "BURSTS TURNS QUEUED IDLE IDLE IDLE FAST",
        "FAST QUEUED FAST IDLE QUEUED BURSTS TURNS IDLE"
      })
  void meansOfTimesAndCc(String order) {
    LockReport exact = run("mode=exact", order);
    LockReport sampled = run("mode=sampled", order);

    assertSoftly(
        softly -> {
          checkOnAnyMachine(softly, order, exact, sampled);
          checkMean(softly, "cc", exact.rmr().cc(), sampled.rmr().cc());
          checkMean(softly, "wait", exact.waitNanos(), sampled.waitNanos());
          checkMean(softly, "hold", exact.holdNanos(), sampled.holdNanos());
        });
  }

  private LockReport run(String mode, String order) {
    return Watched.run(dir, "port=off,nodes=thread," + mode, Phased.class, steps(order))
        .entry(Phased.class.getName() + ".lock", false);
  }

  private static List<String> steps(String order) {
    return Arrays.asList(order.split(" ", -1));
  }

  private static void checkOnAnyMachine(
      SoftAssertions softly, String order, LockReport exact, LockReport sampled) {
    long passages = steps(order).stream().mapToLong(s -> Phased.Step.valueOf(s).passages).sum();
    softly.assertThat(exact.counts().traced()).as("traced in exact mode").isEqualTo(passages);
    softly.assertThat(sampled.counts().traced()).as("traced").isLessThan(passages / 2);
    softly
        .assertThat(sampled.counts().acquisitions())
        .as("acquisitions")
        .isCloseTo(passages, withinPercentage(10));
    checkMean(softly, "dsm", exact.rmr().dsm(), sampled.rmr().dsm());
    checkPhases(softly, "exact", exact);
    checkPhases(softly, "sampled", sampled);
  }

  private static void checkMean(
      SoftAssertions softly, String name, Histogram exact, Histogram sampled) {
    softly
        .assertThat(sampled.getMean())
        .as("mean " + name)
        .isCloseTo(exact.getMean(), withinPercentage(10));
  }

  /** Seven passages in ten are FAST, and nearly two in a hundred are QUEUED. */
  private static void checkPhases(SoftAssertions softly, String mode, LockReport lock) {
    long queued = QUEUED.holdNanos;
    checkPhases(softly, mode + " dsm", lock.rmr().dsm(), 0, HEAD_NODE, UNCONTENDED_DSM + 1);
    checkPhases(softly, mode + " cc", lock.rmr().cc(), 0, 0, UNCONTENDED_CC + 1);
    softly
        .assertThat(lock.rmr().cc().getCountBetweenValues(UNCONTENDED_CC + 1, Integer.MAX_VALUE))
        .as(mode + " passages with a queued one's cc")
        .isGreaterThanOrEqualTo(QUEUED.passages * 8L / 10);
    checkPhases(softly, mode + " wait", lock.waitNanos(), 0, queued / 10, queued);
    checkPhases(softly, mode + " hold", lock.holdNanos(), FAST.holdNanos, BURSTS.holdNanos, queued);
  }

  private static void checkPhases(
      SoftAssertions softly,
      String name,
      Histogram values,
      long leastP50,
      long mostP50,
      long leastP99) {
    softly
        .assertThat(values.getValueAtPercentile(50))
        .as(name + " p50")
        .isBetween(leastP50, mostP50);
    softly
        .assertThat(values.getValueAtPercentile(99))
        .as(name + " p99")
        .isGreaterThanOrEqualTo(leastP99);
  }
}
