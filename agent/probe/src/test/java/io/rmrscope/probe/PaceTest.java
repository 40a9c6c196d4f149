package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Drives a pace with simulated countdowns that always have an acquire to sample. */
class PaceTest {
  private static final long NANOS_PER_TICK = 40_000;
  private static final int BURST_TICKS = 500;
  private static final long SAMPLE_NANOS = 1_000;
  private static final int MINUTE = (int) (60_000_000_000L / Sampler.TICK_NANOS);

  private final Pace pace = new Pace(NANOS_PER_TICK, BURST_TICKS, 0);

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 256})
  void aFloodSettlesNearItsShareOfTheBudget(int countdowns) {
    flood(countdowns, MINUTE);
    long allowed = MINUTE * NANOS_PER_TICK;
    assertThat(flood(countdowns, MINUTE)).isBetween(allowed / 4, allowed * 11 / 10);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 256})
  void afterAQuietMinuteEveryAcquireCanBeASampleAgain(int countdowns) {
    flood(countdowns, MINUTE);
    assertThat(pace.interval()).isPositive();
    flood(0, MINUTE);
    assertThat(pace.interval()).isZero();
    assertThat(pace.isShort()).isFalse();
  }

  /** Returns the time that the samples took. */
  private long flood(int countdowns, int ticks) {
    long spent = 0;
    long now = 0;
    for (int tick = 1; tick <= ticks; tick++) {
      while (countdowns > 0 && now < tick * Sampler.TICK_NANOS) {
        long gap = Math.max(pace.interval(), countdowns * SAMPLE_NANOS);
        pace.charge(SAMPLE_NANOS, gap);
        spent += SAMPLE_NANOS;
        now += gap / countdowns;
      }
      pace.tick();
    }
    return spent;
  }
}
