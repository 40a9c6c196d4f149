package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TimeCheckTest {
  private static final long MILLISECOND = 1_000_000;

  private final TimeCheck check = new TimeCheck();

  /** 100 ms allow 150 ms, of which the sample itself has taken 10. */
  @Test
  void oneLongSampleInAFloodStandsForNoMoreTimeThanThereWas() {
    for (int i = 0; i < 100; i++) {
      check.sampled(MILLISECOND, 50);
    }
    check.sampled(0, 10 * MILLISECOND);
    assertThat(check.allows(50_000, 10 * MILLISECOND)).isEqualTo(14);
    assertThat(check.allows(50_000, 50)).isEqualTo(50_000);
  }

  @Test
  void anIdleHourDoesNotLiftTheLimit() {
    check.sampled(3_600_000 * MILLISECOND, 10 * MILLISECOND);
    assertThat(check.allows(50_000, 10 * MILLISECOND)).isEqualTo(200);
  }

  @Test
  void theUsualLongHoldsOfACrowdAreAllBelieved() {
    for (int i = 0; i < 32; i++) {
      check.sampled(MILLISECOND, i % 4 == 0 ? 50 : 100 * MILLISECOND);
    }
    assertThat(check.allows(40, 100 * MILLISECOND)).isEqualTo(40);
  }
}
