package io.rmrscope.findings;

import static io.rmrscope.findings.Finding.Kind.CROSS_NODE;
import static io.rmrscope.findings.Finding.Kind.REMOTE_SPIN;
import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An algorithm is named only where it would help. Runs last 10 s, on 16 CPUs in two nodes. */
class AdviceTest {
  private static final String NAME = "com.acme.Cache.lock";
  private static final String REENTRANT_LOCK = "java.util.concurrent.locks.ReentrantLock";
  private static final long SECOND = 1_000_000_000;

  /** An application's own lock with short holds, whose waiters miss the cache as they spin. */
  private static LockBuilder spinning(String name, long missesPerPassage) {
    return lock(name)
        .type("com.acme.Spin")
        .passages(900, 2, 2, 50, 500)
        .passages(100, 400, 10 * missesPerPassage, 500_000, 500)
        .variable("Spin.taken", 0, 41_800, 41_800, 1_000 * missesPerPassage)
        .waited(SECOND, 1_000);
  }

  private static LockBuilder crossing(long averageWaiters) {
    return lock(NAME)
        .passages(1_000, 7, 2, 500_000, 500)
        .handovers("0", "1", 900)
        .waited(averageWaiters * 10 * SECOND, 1_000);
  }

  private static String advice(Kind kind, LockBuilder lock) {
    Report report = report().cpus(16).nodes("numa", 2, null).with(lock).build();
    return Findings.of(report, report.locks().get(0)).stream()
        .filter(finding -> finding.kind() == kind)
        .findAny()
        .orElseThrow()
        .advice();
  }

  @Test
  void mcsNeedsACpuForEachThread() {
    assertThat(advice(REMOTE_SPIN, spinning(NAME, 20).threads(16)))
        .contains("16 on 16", "Locks.create(\"mcs\"")
        .doesNotContain("swap=");
    assertThat(advice(REMOTE_SPIN, spinning(NAME, 20).threads(17)))
        .contains("Have waiters park")
        .doesNotContain("mcs");
  }

  @Test
  void waitersThatTheSlicesMissedAreThreadsToo() {
    assertThat(advice(REMOTE_SPIN, spinning(NAME, 20).threads(4).waited(160 * SECOND, 1_000)))
        .doesNotContain("mcs");
  }

  @Test
  void mcsIsNotNamedOnAGuessOrWhereSomethingElseIsTheCost() {
    assertThat(advice(REMOTE_SPIN, spinning(NAME, 20))).doesNotContain("mcs");
    assertThat(advice(REMOTE_SPIN, spinning(NAME, 1).threads(4))).doesNotContain("mcs");
    assertThat(advice(REMOTE_SPIN, spinning(NAME, 20).threads(4).holds(500_000, 1_000)))
        .doesNotContain("mcs");
  }

  @Test
  void mcsDoesNotReplaceTheJdksLockButMayReplaceOneSwappedIn() {
    LockBuilder lock = spinning(NAME, 20).threads(4).type(REENTRANT_LOCK);
    assertThat(advice(REMOTE_SPIN, lock)).contains("less often").doesNotContain("mcs");
    assertThat(advice(REMOTE_SPIN, lock.algorithm("jdk-fair"))).doesNotContain("mcs");
    assertThat(advice(REMOTE_SPIN, lock.algorithm("tas"))).contains("`swap=com.acme.Cache:mcs`");
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.Pool.idle/ArrayBlockingQueue.lock, com.acme.Spin",
    "java.util.logging.LogManager.configurationLock, com.acme.Spin",
    "com.acme.Cache.lock, com.acme.SpinReadWriteLock"
  })
  void noReplacementIsOfferedThatCannotBeMade(String name, String type) {
    assertThat(advice(REMOTE_SPIN, spinning(name, 20).threads(4).type(type))).doesNotContain("mcs");
  }

  @Test
  void cohortNeedsCpusAndWaitersOnEachNode() {
    assertThat(advice(CROSS_NODE, crossing(4).threads(8))).contains("`swap=com.acme.Cache:cohort`");
    for (LockBuilder lock :
        new LockBuilder[] {
          crossing(3).threads(8),
          crossing(4).threads(17),
          crossing(4).threads(8).algorithm("cohort")
        }) {
      assertThat(advice(CROSS_NODE, lock)).startsWith("Pin").doesNotContain("cohort");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.Cache, swap=com.acme.Cache:mcs",
    "Main.LOCK, swap=Main:mcs",
    "com.acme.Cache$Segment.lock, swap=com.acme.Cache*:mcs",
    "com.acme.Cache; rm -r, swap=com.acme.Cache:mcs",
    "(overflow), swap=PATTERN:mcs"
  })
  void theSwapPatternIsTheOwningClass(String name, String option) {
    assertThat(Advice.tryAlgorithm(lock(name).build().key(), "mcs")).contains("`" + option + "`");
  }
}
