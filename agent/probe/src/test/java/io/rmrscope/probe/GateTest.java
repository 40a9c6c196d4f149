package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GateTest {
  @Test
  void readersWritersAndSingleAttemptsCountApartWithinTheirGroup() {
    IntStream flags = IntStream.of(0, Op.SHARED, Op.TRIES_ONCE, Op.SHARED | Op.TRIES_ONCE);

    assertThat(flags.map(flag -> Gate.laneOf(Sampler.QUIET, Op.ACQUIRE | flag)))
        .doesNotHaveDuplicates()
        .allMatch(lane -> lane >= Sampler.QUIET && lane < Sampler.DELEGATES);
  }

  @Test
  void aPinStopsALockAndLeavesItsLaneAsItWas() {
    Gate.reset(false);
    Object lock = new Object();
    int hash = System.identityHashCode(lock);
    Gate.setLane(hash, Gate.LANE_COUNT - Gate.LANE_GROUP);
    int lane = Gate.laneOfHash(hash);
    Gate.ROWS[Gate.row() + lane] = 1;

    // A release in flight at a reset leaves too few pins.
    for (int pins : new int[] {1, 100_000, -1}) {
      Gate.addPins(hash, pins);
      assertThat(Fork.acquiring(lock, Op.ACQUIRE)).isTrue();
      assertThat(Fork.releasing(lock)).isTrue();
      assertThat(Gate.laneOfHash(hash)).isEqualTo(lane);
      Gate.addPins(hash, -pins);
    }

    assertThat(Fork.releasing(lock)).isFalse();
    assertThat(Fork.acquiring(lock, Op.ACQUIRE)).as("the last of the countdown").isFalse();
    assertThat(Fork.acquiring(lock, Op.ACQUIRE)).isTrue();
  }

  @Test
  void aThreadThatMissedTheStartOfASessionLosesFewAcquires() {
    Gate.reset(false);
    Sampler.idle(Op.ACQUIRE);

    assertThat(Gate.ROWS[Gate.row() + Sampler.CROWD]).isBetween(1, 100);
  }
}
