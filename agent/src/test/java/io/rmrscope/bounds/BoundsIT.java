package io.rmrscope.bounds;

import static io.rmrscope.bounds.Experiments.PASSAGES;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.bounds.Claim.Range;
import io.rmrscope.locks.Locks;
import io.rmrscope.locks.QueueAlgorithm;
import io.rmrscope.report.LockReport;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the agent's counts against the listings. One JVM runs all the {@link Experiments}. */
final class BoundsIT {
  static final List<String> ALL = List.copyOf(Locks.names());
  static final List<String> BOUNDED =
      ALL.stream().filter(name -> Claim.worst(name, 8, 8).isPresent()).toList();

  /** Without the cohort lock, whose waiter spins remotely only if it is on another NUMA node. */
  static final List<String> UNBOUNDED =
      ALL.stream().filter(name -> !BOUNDED.contains(name) && !name.equals("cohort")).toList();

  /** More than any passage that does not spin remotely makes behind one holder. */
  private static final int MANY = 300;

  private static Measurements measured;

  @BeforeAll
  static void measure(@TempDir Path dir) {
    measured = Measurements.take(dir, Experiments.class);
  }

  @Test
  void everyAccessIsResolvedAndEveryOwnerKnown() {
    assertThat(measured.report().agent().errors()).isZero();
    assertThat(measured.entries()).isNotEmpty();
    for (LockReport lock : measured.entries()) {
      assertThat(lock.counts().unresolved()).as("%s", lock.key()).isZero();
      assertThat(lock.variables())
          .as("%s", lock.key())
          .noneMatch(LockReport.Variable::ownerInferred);
    }
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void aLonePassageMakesExactlyTheReferencesOfItsListing(String name) {
    assertThat(measured.dsm("oneOf4", name)).isEqualTo(Claim.alone(name, 4));
    assertThat(measured.dsm("oneOf1024", name)).isEqualTo(Claim.alone(name, 1024));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yang-anderson-fast",
        "adaptive-u",
        "adaptive-b",
        "adaptive-l",
        "generic-adaptive",
        "generic-dsm"
      })
  void aLonePassageCostsTheSameAtAnyN(String name) {
    assertThat(measured.dsm("oneOf1024", name)).isEqualTo(measured.dsm("oneOf4", name));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 16, 32, 64})
  void yangAndersonAloneIsLogarithmic(int n) {
    assertThat(measured.dsm("oneOf" + n, "yang-anderson"))
        .isEqualTo(Range.exactly(5L * Claim.log2(n)));
  }

  @Test
  void theTwoProcessLockMakesFiveToTen() {
    Range range = measured.dsm("twoOf2", "yang-anderson");
    assertThat(range.min()).isGreaterThanOrEqualTo(5);
    assertThat(range.max()).isBetween(6L, 10L);
  }

  @Test
  void mcsReachesFourWhenItsSuccessorLinksLate() {
    // Process 0 makes T1 and the grant. Process 1 makes T1, T3, a failing E2 and the grant.
    assertThat(measured.dsm("lateLink", "mcs")).isEqualTo(new Range(2, 4));
  }

  @Test
  void chenHuangReachesThreeWhenItHandsOver() {
    // The holder makes T1, a failing E8 and E10. The waiter makes T1 and E8.
    assertThat(measured.dsm("longWait", "chen-huang")).isEqualTo(new Range(2, 3));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void everyContendedPassageIsTraced(String name) {
    LockReport.Counts counts = measured.entry("eightOf8", name).counts();
    long passages = 8L * Experiments.contendedPassages(name);
    assertThat(counts).isEqualTo(new LockReport.Counts(passages, passages, 0, 0, 0, 0));
  }

  @ParameterizedTest
  @FieldSource("BOUNDED")
  void aLocalSpinLockKeepsItsBoundHoweverLongItWaits(String name) {
    long worst = Claim.worst(name, 8, 8).orElseThrow();
    // Contention must show in the count, unless a lone passage is already at the limit.
    assertThat(measured.dsm("eightOf8", name).max())
        .isBetween(Math.min(Claim.alone(name, 8).min() + 1, worst), worst);
    assertThat(measured.dsm("longWait", name).max())
        .isLessThanOrEqualTo(Claim.worst(name, 8, 2).orElseThrow());
  }

  @ParameterizedTest
  @FieldSource("UNBOUNDED")
  void anyOtherLockPaysForWaiting(String name) {
    assertThat(measured.dsm("longWait", name).max()).isGreaterThan(MANY);
  }

  @Test
  void tasGrowsWithTheTimeSpentWaiting() {
    assertThat(measured.dsm("longWait", "tas").max())
        .isGreaterThan(2 * measured.dsm("shortWait", "tas").max());
  }

  @ParameterizedTest
  @ValueSource(strings = {"chen-huang", "mcs", "generic-dsm"})
  void flatInNUnderDsm(String name) {
    assertThat(measured.dsm("allOf64", name).max())
        .isLessThanOrEqualTo(Claim.worst(name, 8, 8).orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(strings = {"generic-cc", "anderson", "clh"})
  void flatUnderCcButNotUnderDsm(String name) {
    for (String site : List.of("eightOf8", "allOf64", "longWait")) {
      assertThat(measured.mostCc(site, name)).as(site).isBetween(3L, (long) Claim.worstCc(name));
    }
    assertThat(measured.dsm("longWait", name).max()).isGreaterThan(MANY);
  }

  @ParameterizedTest
  @FieldSource("io.rmrscope.bounds.Claim#ADAPTIVE")
  void anAdaptiveLockGrowsWithContentionOnly(String name) {
    long alone = Claim.alone(name, 1024).max();
    // The limit for two processes is the same at any N from 1,024 up.
    assertThat(measured.dsm("twoOf1024", name).max())
        .isGreaterThan(alone)
        .isLessThanOrEqualTo(Claim.worst(name, 1024, 2).orElseThrow());
    // The eighth to arrive passes seven closed splitters, and climbs back through 14 more locks.
    assertThat(measured.dsm("eightOf1024", name).max())
        .isGreaterThanOrEqualTo(alone + 7 * 2 + 14 * 5)
        .isLessThanOrEqualTo(Claim.worst(name, 1024, 8).orElseThrow());
  }

  @Test
  void theGuardIsMeasured() {
    // Two passages through a mutex of two levels; Count twice, Holder, Head; Suc; Head twice,
    // Count.
    assertThat(measured.dsm("guardAlone", "guard")).isEqualTo(Range.exactly(2 * 10 + 4 + 1 + 3));
    assertThat(measured.entry("guardInTurns", "guard").counts().acquisitions())
        .isEqualTo(8 * PASSAGES);
    assertThat(measured.dsm("guardInTurns", "guard").max())
        .isLessThanOrEqualTo(Claim.worstOfGuard(8));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void theLockLayerAddsAtMostFour(String name) {
    Range bare = Claim.alone(name, 4);
    Range layered = measured.dsm("lockAlone", name);
    assertThat(layered.min() - bare.min()).isBetween(1L, 4L);
    assertThat(layered.max() - bare.max()).isBetween(1L, 4L);
  }

  @Test
  void theGuestMakesTheReferencesThatTheManualStates() {
    // Each way, a look at the line and a compare-and-swap. In clh, also a read of the idle tail.
    assertThat(measured.dsm("lockAlone", "mcs")).isEqualTo(Range.exactly(2 * 2));
    assertThat(measured.dsm("lockAlone", "chen-huang")).isEqualTo(Range.exactly(2 * 2));
    assertThat(measured.dsm("lockAlone", "clh")).isEqualTo(Range.exactly(2 * 3));
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void aTimedWaitOutsideTheAlgorithmIsCountedApart(String name) {
    boolean mayGiveUp = Locks.mutex(name, 1) instanceof QueueAlgorithm || name.equals("fissile");
    int bypassed = mayGiveUp ? 0 : 1;
    LockReport lock = measured.entry("timedWait", name);
    assertThat(lock.counts().bypassed()).isEqualTo(bypassed);
    assertThat(lock.counts().acquisitions()).isEqualTo(2 - bypassed);
    assertThat(lock.rmr().dsm().getTotalCount()).isEqualTo(2 - bypassed);
  }

  @Test
  void theManualShowsTheseFigures() throws IOException {
    Files.writeString(Jvm.AGENT_JAR.resolveSibling("bounds.md"), BoundsTable.of(measured));
    assertThat(Files.readString(Jvm.ROOT.resolve("docs/bounds.md")))
        .contains(ALL.stream().map(name -> BoundsTable.fixedColumns(measured, name)).toList());
  }
}
