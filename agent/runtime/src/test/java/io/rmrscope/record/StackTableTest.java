package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class StackTableTest {
  private static final int ROOM = 1_000;
  private static final int STACKS = 10_000;

  private final AtomicInteger room = new AtomicInteger(ROOM);
  private final StackTable table = new StackTable(room);

  @Test
  void stacksWithNothingInCommonGoToTheOverflow() {
    table.add(List.of("Config.reload:71"), "reloader", null, STACKS);
    for (int i = 0; i < STACKS; i++) {
      table.add(List.of("Job" + i + ".run:1"), "worker", null, 1);
    }

    assertThat(table.rows()).hasSizeLessThanOrEqualTo(64).hasSize(ROOM - room.get());
    assertThat(table.nanos()).isEqualTo(2 * STACKS);
    assertThat(table.overflowNanos).isGreaterThanOrEqualTo(STACKS - 64);
    assertThat(nanosUnder("Config.reload:71")).isEqualTo(STACKS);
  }

  @Test
  void aMethodThatIsBusyOnManyLinesKeepsItsTime() {
    for (int line = 0; line < STACKS; line++) {
      table.add(List.of("Parser.next:" + line, "Config.reload:71"), "reloader", null, 1);
    }

    assertThat(table.rows()).hasSizeLessThanOrEqualTo(64);
    assertThat(nanosUnder("Config.reload:71")).isEqualTo(STACKS);
  }

  @Test
  void aTableKeepsFourRowsWhenAllTogetherAreOutOfRoom() {
    room.set(-ROOM);
    for (int i = 0; i < STACKS; i++) {
      table.add(List.of("Job" + i + ".run:1"), "worker", null, 1);
    }

    assertThat(table.rows()).hasSizeBetween(1, 4);
    assertThat(table.nanos()).isEqualTo(STACKS);
  }

  private long nanosUnder(String frame) {
    return table.rows().stream()
        .filter(row -> row.frames.contains(frame))
        .mapToLong(row -> row.nanos)
        .sum();
  }
}
