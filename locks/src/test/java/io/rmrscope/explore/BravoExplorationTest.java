package io.rmrscope.explore;

import static io.rmrscope.locks.WaitPolicy.SPIN_THEN_PARK;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code bravo} survives the search that breaks its twins. {@code BravoSubjects} has the key. */
final class BravoExplorationTest {
  private static final Subjects SUBJECTS = Explorer.woven("io.rmrscope.locks.BravoSubjects");

  private static final List<String> PAIRS = List.of("r w", "e w", "e T", "t d", "w w");
  private static final List<String> CROWDS =
      List.of("r w r", "e T w", "rrrw ete rTr rrd", "r T T r", "rw T re t");

  @ParameterizedTest
  @ValueSource(strings = {"bravo", "fair bravo"})
  void noQuickScheduleBreaks(String lock) {
    assertThatCode(() -> search(lock, 0, 50)).doesNotThrowAnyException();
  }

  @Tag("stress")
  @ParameterizedTest
  @ValueSource(strings = {"bravo", "fair bravo"})
  void noDeepScheduleBreaks(String lock) {
    assertThatCode(() -> search(lock, 1, 10_000)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "reader that does not look again, exclusion",
    "reader that wakes nobody, deadlock: every remaining process is parked",
    "biases that look alike, exclusion"
  })
  void theQuickSearchBreaksTheTwin(String twin, String how) {
    assertThatThrownBy(() -> search(twin, 0, 50))
        .isInstanceOf(Violation.class)
        .hasMessageStartingWith(how);
  }

  private static void search(String lock, int deeper, int seeds) {
    for (String scripts : PAIRS) {
      explorer(lock, scripts, 1 + deeper).everySchedule(2 + deeper);
    }
    // While one writer stalls after its scan, a bias is set, used and revoked.
    explorer(lock, "w r r w", 1).everySchedule(2);
    for (String scripts : CROWDS) {
      explorer(lock, scripts, 1).everySchedule(1 + deeper);
      explorer(lock, scripts, 16).randomSchedules(seeds);
    }
  }

  private static Explorer explorer(String lock, String scripts, int passages) {
    int processes = scripts.split(" ", -1).length;
    return new Explorer(SUBJECTS, lock + ": " + scripts, processes, passages, SPIN_THEN_PARK);
  }
}
