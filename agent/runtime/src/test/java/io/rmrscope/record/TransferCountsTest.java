package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class TransferCountsTest {
  /** 100 = 50 + 100 * (100 / 200). */
  @Test
  void repeatsCountByTheShareOfTimeSpentOnTransfers() {
    assertThat(TransferCounts.withRepeats(50, 100, 200)).isEqualTo(100);
    assertThat(TransferCounts.withRepeats(50, 100, 1e9)).isCloseTo(50, within(0.001));
  }

  @Test
  void noThreadLosesMoreTimeThanItHad() {
    assertThat(TransferCounts.withRepeats(150, 0, 60)).isEqualTo(60);
    assertThat(TransferCounts.withRepeats(50, 100, 100)).isEqualTo(100);
  }
}
