package io.rmrscope.samples.fissile;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Checks that the benchmark runs. A heat as short as this says nothing of speed. */
final class HeatTest {
  /** A heat throws if its lock lost an update. */
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void everyAwkwardMixEndsWithItsPassagesCounted() throws Exception {
    double passages = 0;
    for (Mix mix : Mix.awkward()) {
      passages += new Heat(mix, Contender.FISSILE.newLock(), false).run(20).rate();
    }
    assertThat(passages).isPositive();
  }
}
