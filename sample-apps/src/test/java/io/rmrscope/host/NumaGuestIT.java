package io.rmrscope.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.host.apps.PinnedTurns;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real NUMA nodes, as a Linux kernel reports and schedules them. An emulator shows no timings. */
@EnabledOnOs(OS.LINUX)
class NumaGuestIT {
  private static final int PASSAGES = 2 * PinnedTurns.TURNS;

  private static Outcome guest;
  private static Outcome givenNuma;

  @BeforeAll
  static void boot(@TempDir Path dir) throws IOException {
    Guest.Runs runs = Guest.run(dir, PinnedTurns.class);
    guest = runs.auto();
    givenNuma = runs.numa();
  }

  @Test
  void autoFindsBothNodes() {
    assertThat(guest.report().nodes().kind()).isEqualTo("numa");
    assertThat(guest.report().nodes().count()).isEqualTo(2);
  }

  /** Only the first passage may differ, as the variables start in their maker's cache. */
  @Test
  void turnsWithinANodeCostNothing() {
    LockReport lock = guest.lock(PinnedTurns.class, "within");

    assertThat(lock.rmr().cc().getCountAtValue(0)).isGreaterThanOrEqualTo(PASSAGES - 1);
    assertThat(lock.handovers().local()).isEqualTo(PASSAGES - 1);
    assertThat(lock.handovers().remote()).isZero();
  }

  /** Each node's first passage may differ, as it may also have to fetch the queue's head. */
  @Test
  void turnsAcrossNodesCostTwo() {
    LockReport lock = guest.lock(PinnedTurns.class, "across");

    assertThat(lock.rmr().cc().getCountAtValue(2)).isGreaterThanOrEqualTo(PASSAGES - 2);
    assertThat(lock.handovers().local()).isZero();
    assertThat(lock.handovers().remote()).isEqualTo(PASSAGES - 1);
  }

  /** The hand-over that spans the move may count either way. */
  @Test
  void aThreadThatMigratesIsFollowed() {
    LockReport lock = guest.lock(PinnedTurns.class, "migrating");

    assertThat(lock.handovers().local()).isBetween(PASSAGES - 1L, PASSAGES + 0L);
    assertThat(lock.handovers().remote()).isBetween(PASSAGES - 1L, PASSAGES + 0L);
    assertThat(lock.rmr().cc().getCountAtValue(2)).isBetween(PASSAGES - 2L, PASSAGES + 1L);
  }

  /** The state and the owner are in one line or two. */
  @Test
  void linesFollowTheNodesThatAreGiven() {
    Histogram within = givenNuma.lock(PinnedTurns.class, "within").rmr(Model.LINE);
    Histogram across = givenNuma.lock(PinnedTurns.class, "across").rmr(Model.LINE);

    assertThat(givenNuma.report().nodes().line().nodes()).isEqualTo("numa");
    assertThat(within.getValueAtPercentile(90)).isZero();
    assertThat(across.getValueAtPercentile(10)).isPositive();
    assertThat(across.getValueAtPercentile(90)).isLessThanOrEqualTo(2);
  }

  /** The guest is told that a transfer takes 10 ns within a node, and 1,000 between the two. */
  @Test
  void byDefaultALineMovesWithinANodeTooButCostsLess() {
    LockReport within = guest.lock(PinnedTurns.class, "within");

    assertThat(guest.report().nodes().line().nodes()).isEqualTo("thread");
    assertThat(within.rmr(Model.LINE).getValueAtPercentile(10)).isPositive();
    assertThat(within.transfers().nanos()).isBetween(9.0, 25.0);
    assertThat(guest.lock(PinnedTurns.class, "across").transfers().nanos())
        .isBetween(900.0, 2100.0);
  }

  @Test
  void cohortCrossesNodesLessOftenThanMcs() {
    assertThat(crossings("cohort")).isPositive().isLessThan(crossings("mcs") * 3 / 4);
  }

  private static long crossings(String algorithm) {
    List<LockReport> locks =
        guest.report().locks().stream()
            .filter(lock -> algorithm.equals(lock.key().algorithm()))
            .toList();
    assertThat(locks).hasSize(1);
    assertThat(locks.get(0).counts().acquisitions()).isEqualTo(4 * PinnedTurns.TURNS);
    return locks.get(0).handovers().remote();
  }
}
