package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Turns.Sample;
import java.util.List;
import org.junit.jupiter.api.Test;

final class TurnLogTest {
  private final TurnLog log = new TurnLog("lock", List.of("a", "b"), false);
  private long now;

  @Test
  void aSampleGoesToItsSideWhateverTheOrder() {
    turn(0, false, 10);
    turn(1, true, 20);
    turn(1, false, 30);
    turn(0, true, 40);

    assertThat(waited()).containsExactly(List.of(10L, 20L), List.of(40L, 30L));
  }

  @Test
  void whatComesBetweenTurnsCountsForNeither() {
    turn(0, false, 10);
    log.open.waitedNanos += 1_000;
    turn(1, true, 20);

    assertThat(waited()).containsExactly(List.of(10L, 20L));
  }

  @Test
  void aRoundThatIsIdleOrWasNotSeenWholeIsDropped() {
    log.open.waitedNanos += 10;
    log.endTurn(0, false, now);
    turn(1, true, 20);
    turn(0, false, 0);
    turn(1, true, 0);

    assertThat(waited()).isEmpty();
  }

  /** 1,003 rounds are 125 eights, and three that are left out. */
  @Test
  void aLongRunHasEqualRoundsAndNoMoreThan128() {
    for (int round = 0; round < 1_003; round++) {
      turn(0, false, 1);
      turn(1, true, 3);
    }

    assertThat(waited()).hasSize(125).containsOnly(List.of(8L, 24L));
    assertThat(log.toReport(100, "*").rounds().get(0).get(0).nanos()).isEqualTo(800);
  }

  private void turn(int side, boolean lastOfRound, long waited) {
    log.beginTurn(now);
    log.open.waitedNanos += waited;
    now += 100;
    log.endTurn(side, lastOfRound, now);
  }

  private List<List<Long>> waited() {
    return log.toReport(100, "*").rounds().stream()
        .map(round -> round.stream().map(Sample::waitedNanos).toList())
        .toList();
  }
}
