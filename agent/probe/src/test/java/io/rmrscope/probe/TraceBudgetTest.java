package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TraceBudgetTest {
  private static final long COLD_COST = 20_000;
  private static final long WARM_COST = 400;

  @Test
  void aReserveGrantedAtColdPricesBuysNoMorePassagesOnceWarm() {
    TraceBudget traceBudget = new TraceBudget(0);
    traceBudget.add(TraceBudget.reserve(COLD_COST));
    traceBudget.tick(1, TraceBudget.reserve(WARM_COST));
    assertThat(traceBudget.nanos).isEqualTo(TraceBudget.reserve(WARM_COST));
  }

  @Test
  void aBusyRecordersWindowsAreSpacedByAcquisitionsAndNotBySamples() {
    TraceBudget traceBudget = new TraceBudget(0);
    traceBudget.add(TraceBudget.reserve(WARM_COST) / 2);
    traceBudget.opensWindow(1_000_000, WARM_COST, false);
    int inSlowPhase = 0;
    int inFlood = 0;
    for (int sample = 0; sample < 1_000; sample++) {
      inSlowPhase += traceBudget.opensWindow(1, WARM_COST, false) ? 1 : 0;
    }
    for (int sample = 0; sample < 1_000; sample++) {
      inFlood += traceBudget.opensWindow(1_000, WARM_COST, false) ? 1 : 0;
    }
    assertThat(inSlowPhase).isZero();
    assertThat(inFlood).isGreaterThan(10);
  }

  @Test
  void anRecorderWithNoTimeLeftGetsAWindowAtItsFirstContentionOnly() {
    TraceBudget traceBudget = new TraceBudget(0);
    observe(traceBudget, false);
    assertThat(traceBudget.opensWindow(1, WARM_COST, false)).as("uncontended").isFalse();

    observe(traceBudget, true);
    assertThat(traceBudget.opensWindow(1, WARM_COST, false)).as("first contention").isTrue();

    traceBudget.free = 0;
    observe(traceBudget, false);
    observe(traceBudget, true);
    assertThat(traceBudget.opensWindow(1, WARM_COST, false)).as("second contention").isFalse();
  }

  private static void observe(TraceBudget traceBudget, boolean metHolder) {
    for (int passage = 0; passage < 200; passage++) {
      traceBudget.observeContention(metHolder);
    }
  }
}
