package io.rmrscope.record;

import static io.rmrscope.probe.Account.ACQUIRED;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BatchesTest {
  private final Batches batches = new Batches();

  @Test
  void aSteadyWriterTakesTurnsWithTwoBatchesThatKeepNothingOld() {
    Set<Batch> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int round = 1; round <= 6; round++) {
      batches.count(ACQUIRED, round, 100 + round);
      Batch batch = drainOne();
      assertThat(batch.outcomes[ACQUIRED]).isEqualTo(round);
      assertThat(batch.byThread.size()).isEqualTo(1);
      seen.add(batch);
    }
    assertThat(seen).hasSize(2);
  }

  @Test
  void anIdleAccountLetsGoOfItsBatches() {
    batches.count(ACQUIRED, 1, 1);
    Batch first = drainOne();
    batches.count(ACQUIRED, 1, 1);
    Batch second = drainOne();
    assertThat(batches.drain()).isEmpty();
    assertThat(batches.drain()).isEmpty();
    batches.count(ACQUIRED, 1, 1);
    assertThat(drainOne()).isNotIn(first, second);
  }

  private Batch drainOne() {
    var drained = batches.drain();
    assertThat(drained).hasSize(1);
    return drained.get(0);
  }
}
