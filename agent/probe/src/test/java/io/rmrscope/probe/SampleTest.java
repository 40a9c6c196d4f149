package io.rmrscope.probe;

import static io.rmrscope.probe.Sampler.TICK_NANOS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SampleTest {
  private static final long NANOS_PER_ACQUIRE = 10_000;
  private static final int PER_TICK = (int) (TICK_NANOS / NANOS_PER_ACQUIRE);

  private final Sample sample = new Sample(60_000, 60_000, 0, 0, NANOS_PER_ACQUIRE);

  @Test
  void followersAtTheRateThatTheStrideWasDrawnForHaveNotSlowed() {
    for (int tick = 1; tick <= 20; tick++) {
      assertThat(sample.hasSlowed(tick * TICK_NANOS, tick * PER_TICK)).isFalse();
    }
  }

  @Test
  void aSlowPhaseIsSeenAtItsFirstTickHoweverLongTheFastOneWas() {
    assertThat(sample.hasSlowed(10 * TICK_NANOS, 10 * PER_TICK)).isFalse();
    assertThat(sample.hasSlowed(11 * TICK_NANOS, 10 * PER_TICK + 20)).isTrue();
  }

  @Test
  void aThreadThatRanForOnlyAPartOfTheTickHasNotSlowed() {
    assertThat(sample.hasSlowed(TICK_NANOS, PER_TICK / 10)).isFalse();
  }
}
