package io.rmrscope.record;

import static io.rmrscope.probe.LockRecorder.ACQUIRED;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BatchesTest {
  private final Batches batches = new Batches(true);

  @Test
  void aDrainLeavesNothingBehind() {
    write(3).release();
    assertThat(batches.drain()).extracting(batch -> batch.outcomes[ACQUIRED]).containsExactly(3L);
    assertThat(batches.drain()).isEmpty();
  }

  @Test
  void aWriterThatIsStuckHoldsUpNeitherAnotherNorTheCollector() {
    Batches stuck = write(1);
    write(2).release();
    assertThat(batches.drain()).extracting(batch -> batch.outcomes[ACQUIRED]).containsExactly(2L);
    stuck.release();
    assertThat(batches.drain()).extracting(batch -> batch.outcomes[ACQUIRED]).containsExactly(1L);
  }

  private Batches write(int acquisitions) {
    Batches slot = batches.take();
    slot.batch().count(ACQUIRED, acquisitions, 1);
    return slot;
  }
}
