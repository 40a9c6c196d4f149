package io.rmrscope.swap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

final class BudgetTest {
  @Test
  @Timeout(60)
  void aCollectedLockGivesItsRoomBack() throws InterruptedException {
    Budget budget = new Budget(1);
    List<Object> alive = new ArrayList<>(List.of(new Object()));
    assertThat(budget.admit(alive.get(0), budget.maxBytes)).isTrue();
    assertThat(budget.admit(new Object(), 0)).isFalse();

    alive.clear();
    while (!budget.admit(budget, budget.maxBytes)) {
      System.gc();
      Thread.sleep(1);
    }
    assertThat(budget.admit(new Object(), 0)).isFalse();
  }
}
