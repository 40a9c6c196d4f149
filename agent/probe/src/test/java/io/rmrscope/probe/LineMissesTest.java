package io.rmrscope.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LineMissesTest {
  private static final int READ = 0;
  private static final int WRITE = 1;

  private final LineMisses misses = new LineMisses();

  private void miss(long line, int write, int kind) {
    if (!misses.again(line, write, (kind & LineMisses.AVOIDABLE) != 0)) {
      misses.first(line, write, kind, true);
    }
  }

  /** In quarters of a transfer. */
  private List<Integer> byKind() {
    long word = misses.word(0);
    return IntStream.range(0, LineMisses.KINDS).mapToObj(k -> LineMisses.partsOf(word, k)).toList();
  }

  @Test
  void aLineIsFetchedOnceAndOnceMoreToBeWrittenAndAFurtherOneOverlaps() {
    for (int write : new int[] {WRITE, READ, WRITE}) {
      miss(1, write, 0);
    }
    for (int write : new int[] {READ, READ, WRITE, READ, WRITE}) {
      miss(2, write, LineMisses.FAR);
    }

    assertThat(byKind()).containsExactly(4, 2, 0, 0, 0);
  }

  @Test
  void afterALongHoldItIsFetchedAgain() {
    miss(1, WRITE, 0);
    misses.beginRelease(/* longHold= */ true);
    miss(1, WRITE, 0);

    assertThat(byKind()).containsExactly(8, 0, 0, 0, 0);
  }

  @Test
  void afterAShortHoldThatIsCountedApart() {
    miss(1, WRITE, 0);
    misses.beginRelease(/* longHold= */ false);
    miss(1, WRITE, 0);
    miss(2, WRITE, 0);

    assertThat(byKind()).containsExactly(4 + 1, 0, 0, 0, 4);
  }

  @Test
  void aLineThatHadToComeAnywayIsNotAvoidable() {
    miss(1, WRITE, LineMisses.AVOIDABLE);
    miss(1, WRITE, 0);
    miss(2, WRITE, LineMisses.AVOIDABLE);

    assertThat(byKind()).containsExactly(4, 0, 1, 0, 0);
  }

  @Test
  void oneKindNeverSpillsIntoTheNext() {
    IntStream.range(0, 5000).forEach(line -> miss(line, WRITE, 0));

    assertThat(byKind().get(0)).isGreaterThan(200);
    assertThat(byKind().subList(1, 5)).containsOnly(0);
    assertThat(LineMisses.missesOf(misses.word(5000))).isEqualTo(5000);
  }
}
