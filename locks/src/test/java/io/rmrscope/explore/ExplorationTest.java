package io.rmrscope.explore;

import static io.rmrscope.locks.WaitPolicy.SPIN;
import static io.rmrscope.locks.WaitPolicy.SPIN_THEN_PARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.rmrscope.locks.ExploredSubjects;
import io.rmrscope.locks.Locks;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped classes survive the same search that breaks each of their twins. */
final class ExplorationTest {
  /** Enough for every counter that runs modulo N, or twice N, to come round several times. */
  private static final int PASSAGES = 16;

  static Stream<String> shipped() {
    return Stream.concat(Locks.names().stream(), ExploredSubjects.VARIANTS.stream());
  }

  /** The deep search is long, so {@code -Dexplore=REGEX} narrows it. */
  static Stream<String> chosen() {
    return shipped()
        .filter(Pattern.compile(System.getProperty("explore", ".*")).asMatchPredicate());
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void noQuickScheduleBreaks(String name) {
    assertThatCode(() -> searchQuickly(name)).doesNotThrowAnyException();
  }

  @Tag("stress")
  @ParameterizedTest
  @MethodSource("chosen")
  void noDeepScheduleBreaks(String name) {
    assertThatCode(() -> searchDeeply(name)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "G-DSM as printed, exclusion|deadlock",
    "G-DSM waking from the old queue, exclusion|deadlock",
    "G-DSM waking twice, exclusion|deadlock",
    "guard counting modulo N, deadlock",
    "tree with one spin variable, exclusion|deadlock",
    "srsw taking its pairs in a circle, deadlock",
    "lock that wakes nobody, deadlock: every remaining process is parked"
  })
  void theQuickSearchBreaksTheTwin(String twin, String how) {
    assertThatThrownBy(() -> searchQuickly(twin))
        .isInstanceOf(Violation.class)
        .hasMessageMatching("(" + how + ").*");
  }

  @ParameterizedTest
  @ValueSource(strings = {"G-DSM with both repairs", "guard counting modulo N + 1"})
  void aTwinIsBrokenOnlyByItsMisprint(String repaired) {
    assertThatCode(() -> searchQuickly(repaired)).doesNotThrowAnyException();
  }

  @Test
  void aFailureRepeats() {
    Explorer explorer = new Explorer("tree with one spin variable", 3, PASSAGES, SPIN);
    Throwable first = catchThrowable(() -> explorer.randomSchedules(1_000));
    assertThatThrownBy(() -> explorer.randomSchedules(1_000)).hasMessage(first.getMessage());
  }

  @Test
  void everyPreemptionIsTried() {
    // Process 0 can be stopped before its test-and-set, inside, and before its release. Once it has
    // finished, process 1 has nobody to give way to.
    assertThat(new Explorer("tas", 2, 1, SPIN).everySchedule(1)).isEqualTo(1 + 3);
  }

  private static void searchQuickly(String name) {
    new Explorer(name, 2, 1, SPIN).everySchedule(2);
    new Explorer(name, 3, 1, SPIN_THEN_PARK).everySchedule(1);
    for (int n = 1; n <= 5; n++) {
      new Explorer(name, n, PASSAGES, SPIN).randomSchedules(n == 2 || n == 3 ? 50 : 4);
      new Explorer(name, n, PASSAGES, SPIN_THEN_PARK).randomSchedules(4);
    }
  }

  private static void searchDeeply(String name) {
    new Explorer(name, 2, 2, SPIN).everySchedule(3);
    new Explorer(name, 2, 5, SPIN_THEN_PARK).everySchedule(2);
    new Explorer(name, 3, 2, SPIN).everySchedule(2);
    for (int n = 2; n <= 8; n++) {
      int seeds = n <= 4 ? 5_000 : 500;
      new Explorer(name, n, PASSAGES, SPIN).randomSchedules(seeds);
      new Explorer(name, n, PASSAGES, SPIN_THEN_PARK).randomSchedules(seeds / 2);
    }
  }
}
