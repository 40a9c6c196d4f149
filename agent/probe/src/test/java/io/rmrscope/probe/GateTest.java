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
  void aThreadThatMissedTheStartOfASessionLosesFewAcquires() {
    Gate.reset(false);
    Sampler.idle(Op.ACQUIRE);

    assertThat(Gate.ROWS[Gate.row() + Sampler.CROWD]).isBetween(1, 100);
  }
}
