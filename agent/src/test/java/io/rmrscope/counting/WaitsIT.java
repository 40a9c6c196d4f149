package io.rmrscope.counting;

import static io.rmrscope.counting.app.Waiters.HELD_MILLIS;
import static io.rmrscope.counting.app.Waiters.THREADS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rmrscope.counting.app.Queued;
import io.rmrscope.counting.app.Waiters;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Time waited, held between the least and the most that the waiting program allows. */
class WaitsIT {
  private static final List<String> MEASURED =
      List.of(
          "unfair",
          "fair",
          "subclass",
          "writers",
          "readers",
          "stampedWriters",
          "stampedReaders",
          "library",
          "mutex",
          "wrapper",
          "onSynchronizer",
          "onCondition",
          "interrupted",
          "timedOut",
          "signalled",
          "signalledLibrary");

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"mode=sampled", "mode=exact", "budget=0"})
  void everyKindOfWaitIsMeasured(String options) {
    Traced run = Traced.run(dir, options, Waiters.class);
    assertAllMeasured(run);
    assertMeasured(run, "spinning");
    for (String name : List.of("silent", "polling")) {
      Contention estimate = run.lock("Waiters." + name).contention();
      assertThat(estimate.estimated()).as(name).isTrue();
      assertThat(estimate.waitedNanos()).isBetween(bounds(run, name)[0], bounds(run, name)[1]);
    }
    assertThat(run.lock("Waiters.unfair").stalls().worst())
        .hasSize(THREADS)
        .allSatisfy(stall -> assertThat(stall.stack().get(0)).contains("ReentrantLock.lock("))
        .allSatisfy(stall -> assertThat(stall.stack().get(2)).contains("Waiters.waitForIt("));
  }

  @Test
  void virtualThreadsAreMeasuredAlike() {
    assumeTrue(Runtime.version().feature() >= 21, "needs virtual threads");
    assertAllMeasured(Traced.run(dir, "mode=sampled", Waiters.class, "-Dvirtual=true"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mcs", "jdk"})
  void aSwappedLocksWaitsAreItsOwn(String algorithm) {
    Traced run =
        Traced.run(dir, "swap=" + Waiters.class.getName() + ":" + algorithm, Waiters.class);
    for (String name : List.of("unfair", "interrupted", "timedOut", "signalled")) {
      assertThat(run.lock("Waiters." + name).key().algorithm()).isEqualTo(algorithm);
      assertMeasured(run, name);
    }
  }

  @Test
  void threadsThatWereWaitingAtAttachCountFromThen() {
    Path file = dir.resolve("report.json");
    try (Child program = Jvm.java(dir, Traced.mainOf(List.of(Queued.class)))) {
      String pid = String.valueOf(program.awaitOutput("queued").process().pid());
      long before = System.nanoTime();
      Jvm.cli(dir, "attach", pid, "port=off,report=" + file).assertSuccess();
      program.send("release");
      program.awaitOutput("released");
      program.send("stop");
      Traced run = new Traced(program.await().assertSuccess(), Traced.read(file));
      long most = Queued.THREADS * (System.nanoTime() - before);
      long least = Queued.THREADS * Queued.HELD_MILLIS * 1_000_000;
      for (LockReport lock :
          List.of(
              run.lock("Queued.plain"),
              run.lock("Queued.readWrite", "shared"),
              run.lock("Queued.stamped"))) {
        assertThat(lock.contention().waitedNanos()).isBetween(least, most);
        assertThat(lock.contention().waits()).isGreaterThanOrEqualTo(Queued.THREADS);
        assertThat(lock.contention().waiting().threads()).isEqualTo(Queued.THREADS);
      }
      Contention released = run.lock("Queued.released").contention();
      assertThat(released.waitedNanos()).isBetween(least, most);
      assertThat(released.waiting().threads()).isZero();
    }
  }

  private static void assertAllMeasured(Traced run) {
    MEASURED.forEach(name -> assertMeasured(run, name));
    for (String name : List.of("neverReleased", "neverReleasedLibrary")) {
      Contention open = run.lock("Waiters." + name).contention();
      assertThat(open.waiting().threads()).as(name).isEqualTo(THREADS);
      assertThat(open.waiting().longestNanos()).isGreaterThan(HELD_MILLIS * 1_000_000);
      assertThat(open.waitedNanos())
          .isBetween(THREADS * HELD_MILLIS * 1_000_000, THREADS * open.waiting().longestNanos());
    }
    assertThat(run.lock("Waiters.timedOut").counts().failed()).isEqualTo(THREADS);
    assertThat(run.lock("Waiters.idle").contention().waitedNanos()).isZero();
    assertThat(run.lock("Waiters.readers").contention().waitedNanos()).isZero();
    assertThat(run.report().locks())
        .as("neither a delegate nor a latch")
        .filteredOn(lock -> lock.key().name().contains("counting.app"))
        .allMatch(lock -> lock.key().name().matches(".*\\.Waiters\\.\\w+"))
        .noneMatch(lock -> lock.key().name().contains("waitForNoLock"));
  }

  private static void assertMeasured(Traced run, String name) {
    boolean shared = name.equals("readers") || name.equals("stampedReaders");
    Contention contention =
        run.lock("Waiters." + name, shared ? "shared" : "exclusive").contention();
    long[] bounds = bounds(run, name);
    assertThat(contention.waitedNanos()).as(name).isBetween(bounds[0], bounds[1]);
    assertThat(contention.waits()).as(name).isEqualTo(THREADS);
    assertThat(contention.estimated()).as(name).isFalse();
    assertThat(contention.waiting().threads()).as(name).isZero();
  }

  private static long[] bounds(Traced run, String name) {
    String[] words =
        run.result()
            .out()
            .lines()
            .filter(line -> line.startsWith(name + " "))
            .findAny()
            .orElseThrow()
            .split(" ", -1);
    return new long[] {Long.parseLong(words[1]), Long.parseLong(words[2])};
  }
}
