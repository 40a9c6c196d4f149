package io.rmrscope.explore;

import static io.rmrscope.locks.WaitPolicy.SPIN_THEN_PARK;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * A lock that changes its algorithm with threads queued. {@code AlternatingSubjects} has the key.
 */
final class AlternationExplorationTest {
  private static final Subjects SUBJECTS = Explorer.woven("io.rmrscope.locks.AlternatingSubjects");

  static final List<String> SHAPES =
      List.of(
          "callers mcs/fissile 1",
          "callers fissile/mcs/ticket 3",
          "condition mcs/fissile 1",
          "condition fissile/mcs/ticket 2");

  @ParameterizedTest
  @FieldSource("SHAPES")
  void noQuickScheduleBreaks(String name) {
    assertThatCode(() -> search(name, 0, 20)).doesNotThrowAnyException();
  }

  @Tag("stress")
  @ParameterizedTest
  @FieldSource("SHAPES")
  void noDeepScheduleBreaks(String name) {
    assertThatCode(() -> search(name, 1, 2_000)).doesNotThrowAnyException();
  }

  @Test
  void theQuickSearchBreaksALockThatTrustsAStalePart() {
    assertThatThrownBy(() -> search("trusting mcs/fissile 2", 0, 20))
        .isInstanceOf(Violation.class)
        .hasMessageStartingWith("exclusion");
  }

  private static void search(String name, int deeper, int seeds) {
    explorer(name, 2, 1 + deeper).everySchedule(2);
    explorer(name, 3, 1).everySchedule(1 + deeper);
    for (int processes = 2; processes <= 5; processes++) {
      explorer(name, processes, 8).randomSchedules(seeds);
    }
  }

  private static Explorer explorer(String name, int processes, int passages) {
    return new Explorer(SUBJECTS, name, processes, passages, SPIN_THEN_PARK);
  }
}
