package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SamplingTablesTest {
  @Test
  void readersWritersAndSingleAttemptsCountApartWithinTheirGroup() {
    IntStream flags = IntStream.of(0, Op.SHARED, Op.TRIES_ONCE, Op.SHARED | Op.TRIES_ONCE);

    assertThat(flags.map(flag -> SamplingTables.laneOf(Sampler.IDLE_LOCKS, Op.ACQUIRE | flag)))
        .doesNotHaveDuplicates()
        .allMatch(lane -> lane >= Sampler.IDLE_LOCKS && lane < Sampler.DELEGATES);
  }

  @Test
  void aPinStopsALockAndLeavesItsLaneAsItWas() {
    SamplingTables.reset(false);
    Object lock = new Object();
    int hash = System.identityHashCode(lock);
    SamplingTables.setLane(hash, SamplingTables.LANE_COUNT - SamplingTables.LANE_GROUP);
    int lane = SamplingTables.laneOfHash(hash);
    SamplingTables.ROWS[SamplingTables.row() + lane] = 1;

    // A release in flight at a reset leaves too few pins.
    for (int pins : new int[] {1, 100_000, -1}) {
      SamplingTables.addPins(hash, pins);
      assertThat(Fork.acquiring(lock, Op.ACQUIRE)).isTrue();
      assertThat(Fork.releasing(lock)).isTrue();
      assertThat(SamplingTables.laneOfHash(hash)).isEqualTo(lane);
      SamplingTables.addPins(hash, -pins);
    }

    assertThat(Fork.releasing(lock)).isFalse();
    assertThat(Fork.acquiring(lock, Op.ACQUIRE)).as("the last of the countdown").isFalse();
    assertThat(Fork.acquiring(lock, Op.ACQUIRE)).isTrue();
  }

  @Test
  void aThreadThatMissedTheStartOfASessionLosesFewAcquires() {
    SamplingTables.reset(false);
    Sampler.idle(Op.ACQUIRE);

    assertThat(SamplingTables.ROWS[SamplingTables.row() + Sampler.UNKNOWN_LOCKS]).isBetween(1, 100);
  }
}
