package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class InstanceTableTest {
  private static final int SLOW = -1;

  /** Space-Saving keeps whatever has more than one part in sixteen. This has one in six. */
  @Test
  void aSlowInstanceThatComesLateIsKeptAmongAFlood() {
    InstanceTable table = new InstanceTable();
    for (int other = 0; other < 10_000; other++) {
      table.add(other, "Appender", 10);
      if (other >= 5_000) {
        table.add(SLOW, "Appender", 4);
      }
    }

    assertThat(table.instances).hasSize(16);
    assertThat(table.find(SLOW).nanos).isBetween(10_000L, 20_000L);
    assertThat(table.instances).filteredOn(each -> each.hash != SLOW).allMatch(i -> i.nanos == 10);
  }
}
