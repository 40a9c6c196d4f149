package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QuotaTest {
  private static final long COLD_COST = 20_000;
  private static final long WARM_COST = 400;

  @Test
  void aReserveGrantedAtColdPricesBuysNoMorePassagesOnceWarm() {
    Quota quota = new Quota(0);
    quota.add(Quota.reserve(COLD_COST));
    quota.tick(1, Quota.reserve(WARM_COST));
    assertThat(quota.nanos).isEqualTo(Quota.reserve(WARM_COST));
  }

  @Test
  void aBusyAccountsWindowsAreSpacedByAcquisitionsAndNotBySamples() {
    Quota quota = new Quota(0);
    quota.add(Quota.reserve(WARM_COST) / 2);
    quota.opensWindow(1_000_000, WARM_COST, false);
    int inSlowPhase = 0;
    int inFlood = 0;
    for (int sample = 0; sample < 1_000; sample++) {
      inSlowPhase += quota.opensWindow(1, WARM_COST, false) ? 1 : 0;
    }
    for (int sample = 0; sample < 1_000; sample++) {
      inFlood += quota.opensWindow(1_000, WARM_COST, false) ? 1 : 0;
    }
    assertThat(inSlowPhase).isZero();
    assertThat(inFlood).isGreaterThan(10);
  }

  @Test
  void anAccountWithNoTimeLeftGetsAWindowAtItsFirstContentionOnly() {
    Quota quota = new Quota(0);
    observe(quota, false);
    assertThat(quota.opensWindow(1, WARM_COST, false)).as("uncontended").isFalse();

    observe(quota, true);
    assertThat(quota.opensWindow(1, WARM_COST, false)).as("first contention").isTrue();

    quota.free = 0;
    observe(quota, false);
    observe(quota, true);
    assertThat(quota.opensWindow(1, WARM_COST, false)).as("second contention").isFalse();
  }

  private static void observe(Quota quota, boolean metHolder) {
    for (int passage = 0; passage < 200; passage++) {
      quota.observeContention(metHolder);
    }
  }
}
