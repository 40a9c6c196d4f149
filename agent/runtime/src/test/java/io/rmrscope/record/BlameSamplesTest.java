package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BlameSamplesTest {
  private static final int EARLY = 1;
  private static final int SLOW = 2;

  private final BlameSamples samples = new BlameSamples(new AtomicInteger());

  /** The slow one has over an eighth of all the waiting from its third look on. */
  @Test
  void anOwnerIsSoughtOnceItsLockMattersAndAgainAtEachDoubling() {
    samples.saw(EARLY, "Lock", 14, false);
    List<Integer> searchedAt = new ArrayList<>();
    for (int look = 1; look <= 100; look++) {
      samples.saw(SLOW, "Lock", 1, false);
      if (samples.claimOwnerSearch(SLOW)) {
        searchedAt.add(look);
      }
    }

    assertThat(searchedAt).containsExactly(3, 6, 12, 24, 48, 96);
  }

  @Test
  void anOwnerThatWasFoundIsNotSoughtAgain() {
    samples.saw(SLOW, "Lock", 100, false);
    samples.ownedBy(SLOW, "Appender");

    assertThat(samples.claimOwnerSearch(SLOW)).isFalse();
  }
}
