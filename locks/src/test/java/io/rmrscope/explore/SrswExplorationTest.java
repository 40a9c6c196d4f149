package io.rmrscope.explore;

import static io.rmrscope.locks.WaitPolicy.SPIN;
import static io.rmrscope.locks.WaitPolicy.SPIN_THEN_PARK;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Explores what is built on {@code srsw}. A passage here is up to twelve of that lock's, so the
 * searches place fewer preemptions than those of {@link ExplorationTest}.
 */
final class SrswExplorationTest {
  static final List<String> SHIPPED =
      List.of("srsw memory", "srsw counter", "srsw object taking turns");

  /** Enough for the tickets, which run modulo N + 1, to come round several times. */
  private static final int PASSAGES = 4;

  @ParameterizedTest
  @FieldSource("SHIPPED")
  void noQuickScheduleBreaks(String name) {
    assertThatCode(() -> searchQuickly(name)).doesNotThrowAnyException();
  }

  /** It takes a waiter that is still in its spot from a wait for one rival, and meets another. */
  @Test
  void theLockLosesNoWakeUpBetweenRivals() {
    assertThatCode(() -> new Explorer("srsw", 3, 16, SPIN_THEN_PARK).randomSchedules(100))
        .doesNotThrowAnyException();
  }

  @Tag("stress")
  @ParameterizedTest
  @FieldSource("SHIPPED")
  void noDeepScheduleBreaks(String name) {
    assertThatCode(() -> searchDeeply(name)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "srsw memory that waits without the mutex",
        "srsw counter that waits and then adds"
      })
  void theQuickSearchBreaksTheTwin(String twin) {
    assertThatThrownBy(() -> searchQuickly(twin))
        .isInstanceOf(Violation.class)
        .hasMessageStartingWith("exclusion");
  }

  private static void searchQuickly(String name) {
    new Explorer(name, 2, 1, SPIN).everySchedule(1);
    new Explorer(name, 2, 1, SPIN_THEN_PARK).everySchedule(1);
    for (int n = 1; n <= 4; n++) {
      new Explorer(name, n, PASSAGES, SPIN).randomSchedules(n == 2 || n == 3 ? 20 : 2);
      new Explorer(name, n, PASSAGES, SPIN_THEN_PARK).randomSchedules(2);
    }
  }

  private static void searchDeeply(String name) {
    new Explorer(name, 2, 1, SPIN).everySchedule(2);
    new Explorer(name, 2, 1, SPIN_THEN_PARK).everySchedule(2);
    new Explorer(name, 2, 3, SPIN_THEN_PARK).everySchedule(1);
    new Explorer(name, 3, 1, SPIN_THEN_PARK).everySchedule(1);
    for (int n = 2; n <= 5; n++) {
      int seeds = n <= 3 ? 2_000 : 200;
      new Explorer(name, n, PASSAGES, SPIN).randomSchedules(seeds);
      new Explorer(name, n, PASSAGES, SPIN_THEN_PARK).randomSchedules(seeds / 2);
    }
  }
}
