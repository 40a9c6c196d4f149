package io.rmrscope.locks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class SpaceTest {
  @Test
  void adaptiveLIsLinearWithItsInnerLocks() {
    // From N = 64 to 16,384, a term in N log N would more than double.
    assertThat(bytesPerProcess("adaptive-l", 16_384))
        .isLessThan(1.1 * bytesPerProcess("adaptive-l", 64));
    assertThat(bytesPerProcess("yang-anderson", 16_384))
        .isGreaterThan(1.1 * bytesPerProcess("yang-anderson", 64));
  }

  @Test
  void adaptiveUKeepsNoOldRounds() {
    Mutex mutex = new AdaptiveUMutex(4);
    int before = Parts.of(mutex).size();
    for (int passage = 0; passage < 1_000; passage++) {
      mutex.enter(passage % 4);
      mutex.exit(passage % 4);
    }
    assertThat(Parts.of(mutex).size()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive-u", "adaptive-b", "generic-dsm", "srsw"})
  void aQuadraticLockRefusesToFillTheHeap(String name) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Locks.mutex(name, 4_097))
        .withMessageContainingAll(name, "N squared", "4096");
  }

  @Test
  void aTreeRefusesAnArityOfOne() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new McsTreeMutex(4, 1, WaitPolicy.SPIN))
        .withMessageContaining("arity of 2 or more, not 1");
  }

  private static double bytesPerProcess(String name, int processes) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Locks.mutex(name, 2); // Loads the classes.
    long before = threads.getCurrentThreadAllocatedBytes();
    Locks.mutex(name, processes);
    return (double) (threads.getCurrentThreadAllocatedBytes() - before) / processes;
  }
}
