package io.rmrscope.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.report.Turns;
import io.rmrscope.swap.app.Alternating;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code swap=PATTERN:A/B}, under a program that checks its own locks. */
final class AlternationIT {
  private static final String APP = Alternating.class.getName();
  private static final int ROUNDS = 30;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path dir;

  private Report report;
  private long mixedPassages;
  private long lonePassages;

  /**
   * A lone passage makes the worked example's 7 references, or 4 under mcs, as in {@link SwapIT}.
   */
  @Test
  void eachPassageCountsOnceAndForTheAlgorithmThatMadeIt() throws Exception {
    run("mode=exact,nodes=thread,turn=1ms,swap=" + APP + ":jdk/mcs/jdk");

    assertThat(acquisitions("mixed")).isEqualTo(mixedPassages);
    assertThat(acquisitions("alone")).isEqualTo(lonePassages);
    Map<String, LockReport> alone = sides("alone");
    assertThat(alone).containsOnlyKeys("jdk", "mcs", "jdk.2", Turns.BETWEEN_TURNS);
    assertThat(medianDsm(alone.get("jdk"))).isEqualTo(7);
    assertThat(medianDsm(alone.get("jdk.2"))).isEqualTo(7);
    assertThat(medianDsm(alone.get("mcs"))).isNotEqualTo(7);
    assertThat(report.locks())
        .as("the parts have no entries of their own")
        .filteredOn(lock -> lock.kind() == LockReport.Kind.LOCK)
        .filteredOn(lock -> !lock.key().type().endsWith(".ReentrantLock"))
        .noneMatch(lock -> lock.key().type().startsWith("io.rmrscope"));
  }

  @Test
  void sampledTurnsAddUpToNoMoreThanTheRun() throws Exception {
    run("turn=5ms,swap=" + APP + ":jdk/fissile");

    assertThat(acquisitions("mixed")).isCloseTo(mixedPassages, withinPercentage(25));
    assertThat(sides("buffer")).containsKeys("jdk", "fissile");
    List<Turns.Sample> samples = roundsOf(report, "mixed").stream().flatMap(List::stream).toList();
    long waited = sides("mixed").values().stream().mapToLong(AlternationIT::waited).sum();
    assertThat(report.turns())
        .extracting(Turns::algorithms)
        .containsOnly(List.of("jdk", "fissile"));
    assertThat(samples.stream().mapToLong(Turns.Sample::acquisitions).sum())
        .isBetween(1L, acquisitions("mixed"));
    assertThat(samples.stream().mapToLong(Turns.Sample::waitedNanos).sum()).isBetween(1L, waited);
  }

  private void run(String options) throws Exception {
    List<String> command =
        List.of(
            Jvm.javaagent("port=off,report=report.json,interval=200ms," + options),
            "-cp",
            Jvm.classPathOf(Alternating.class),
            APP);
    String out;
    try (Child child = Jvm.java(dir, command)) {
      for (String field : List.of("mixed", "alone")) {
        awaitRounds(field);
        child.send("");
      }
      out = child.await().assertSuccess().out();
    }
    long[] counts = Arrays.stream(out.strip().split(" ", -1)).mapToLong(Long::parseLong).toArray();
    mixedPassages = counts[0];
    lonePassages = counts[1];
    report = ReportJson.read(dir.resolve("report.json"));
    assertThat(report.agent().notices()).isEmpty();
  }

  private void awaitRounds(String field) throws Exception {
    Path file = dir.resolve("report.json");
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!Files.exists(file) || roundsOf(ReportJson.read(file), field).size() < ROUNDS) {
      assertThat(deadline - System.nanoTime()).as("time left for %s", field).isPositive();
      Thread.sleep(100);
    }
  }

  private static List<List<Turns.Sample>> roundsOf(Report report, String field) {
    return report.turns().stream()
        .filter(turns -> turns.lock().equals(APP + "." + field))
        .flatMap(turns -> turns.rounds().stream())
        .toList();
  }

  private Map<String, LockReport> sides(String field) {
    return report.locks().stream()
        .filter(lock -> lock.key().name().equals(APP + "." + field))
        .collect(Collectors.toMap(lock -> lock.key().algorithm(), lock -> lock));
  }

  private long acquisitions(String field) {
    return sides(field).values().stream().mapToLong(lock -> lock.counts().acquisitions()).sum();
  }

  private static long waited(LockReport lock) {
    return lock.contention().waitedNanos();
  }

  private static long medianDsm(LockReport lock) {
    return lock.rmr().dsm().getValueAtPercentile(50);
  }
}
