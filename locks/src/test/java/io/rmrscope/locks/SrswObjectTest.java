package io.rmrscope.locks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rmrscope.locks.Threads.Running;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("UnnecessaryLambda") // An object knows its conditions by instance.
final class SrswObjectTest {
  private static final LongPredicate ODD = value -> value % 2 == 1;
  private static final LongPredicate LARGE = value -> value >= 100;
  private static final LongPredicate FAILS_AT_ONE = value -> 1 / (1 - value) < 0;

  private final SrswObject object = new SrswObject(4, 8, 0, List.of(ODD, LARGE, FAILS_AT_ONE));

  @Test
  void theOldestWaiterWhoseConditionHoldsGoesFirst() throws Exception {
    Running<Long> large = Threads.start(() -> object.updateWhen(3, LARGE, v -> v + 1)).asleep();
    Running<Long> older = Threads.start(() -> object.updateWhen(2, ODD, v -> v + 2)).asleep();
    Running<Long> newer = Threads.start(() -> object.updateWhen(1, ODD, v -> v * 50)).asleep();
    assertThat(object.update(0, v -> 1)).isOne();
    assertThat(List.of(older.result(), newer.result(), large.result()))
        .containsExactly(3L, 150L, 151L);
  }

  @Test
  void aConditionThatThrowsInAnotherThreadFailsOnlyItsOwnWaiter() throws Exception {
    Running<Long> failing =
        Threads.start(() -> object.updateWhen(1, FAILS_AT_ONE, v -> 9)).asleep();
    Running<Long> next = Threads.start(() -> object.updateWhen(2, ODD, v -> v + 1)).asleep();
    object.update(0, v -> 1);
    assertThatThrownBy(failing::result).hasCauseInstanceOf(ArithmeticException.class);
    assertThat(next.result()).isEqualTo(2);
    assertThat(object.get(1)).isEqualTo(2);
  }

  @Test
  void aFailedAssignmentLeavesTheValueAndTheObjectFree() {
    object.update(0, v -> 255);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> object.update(1, v -> v + 1))
        .withMessage("the value 256 is not in 0..255");
    assertThatIllegalArgumentException().isThrownBy(() -> object.update(1, v -> -1));
    assertThatThrownBy(() -> object.update(2, v -> 1 / (v - 255)))
        .isInstanceOf(ArithmeticException.class);
    assertThatIllegalStateException()
        .isThrownBy(() -> object.update(3, v -> object.get(3)))
        .withMessage("process 3 is in an operation already");
    assertThat(object.get(3)).isEqualTo(255);
  }

  @Test
  void refusesMisuse() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SrswCounter(65, 1))
        .withMessageContaining("1 to 64 processes, not 65");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SrswCounter(2, 0))
        .withMessageContaining("limit of 1 or more, not 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SrswObject(2, 64, 0, List.of()))
        .withMessageContaining("1 to 63 bits, not 64");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new SrswObject(2, 2, 4, List.of()))
        .withMessage("the value 4 is not in 0..3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> object.get(4))
        .withMessage("process 4 is not in 0..3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> object.updateWhen(0, v -> true, v -> v))
        .withMessageContaining("none of those that this object was made with");
  }

  @Test
  void aConditionThatChangesItsAnswerIsRefused() {
    AtomicInteger tests = new AtomicInteger();
    LongPredicate once = value -> tests.getAndIncrement() == 0;
    SrswObject fickle = new SrswObject(1, 1, 0, List.of(once));
    assertThatIllegalStateException()
        .isThrownBy(() -> fickle.updateWhen(0, once, v -> 1))
        .withMessageContaining("two answers");
    assertThat(fickle.get(0)).isZero();
  }

  @Test
  void everyProcessOfTheLargestObjectSeesEveryBit() {
    long pattern = 0x5A5A_5A5A_5A5A_5A5AL;
    SrswObject largest = new SrswObject(64, 63, pattern, List.of());
    for (int p = 0; p < 64; p++) {
      assertThat(largest.update(p, v -> v ^ Long.MAX_VALUE))
          .isEqualTo(p % 2 == 0 ? pattern ^ Long.MAX_VALUE : pattern);
    }
  }

  @Test
  void noUpdateIsLostOrRepeated() throws Exception {
    SrswCounter counter = new SrswCounter(4, Long.MAX_VALUE);
    Queue<Long> seen = new ConcurrentLinkedQueue<>();
    Threads.together(4, p -> LongStream.range(0, 50).forEach(i -> seen.add(counter.increment(p))));
    assertThat(seen.stream().sorted()).isEqualTo(LongStream.rangeClosed(1, 200).boxed().toList());
  }

  @Test
  void aCounterWaitsAtBothEndsAndKeepsTheInterrupt() throws Exception {
    SrswCounter counter = new SrswCounter(2, 1);
    Running<List<Object>> taker =
        Threads.start(
                () -> {
                  Thread.currentThread().interrupt();
                  return List.<Object>of(counter.decrement(1), Thread.interrupted());
                })
            .asleep();
    assertThat(counter.increment(0)).isOne();
    assertThat(taker.result()).containsExactly(0L, true);
    counter.increment(0);
    Running<Long> giver = Threads.start(() -> counter.increment(1)).asleep();
    assertThat(counter.decrement(0)).isZero();
    assertThat(giver.result()).isOne();
  }

  @Test
  void aCounterKeepsItsBoundsInACrowd() throws Exception {
    crowd(Threads.PLATFORM);
  }

  @Test
  void soItDoesWithVirtualThreads() throws Exception {
    crowd(Threads.virtual());
  }

  /** Nine processes add a little each, and three take a lot. */
  private static void crowd(ThreadFactory threads) throws Exception {
    SrswCounter counter = new SrswCounter(12, 3);
    Threads.together(
        threads,
        12,
        p -> {
          List<Long> counts = new ArrayList<>();
          for (int i = 0; i < (p < 3 ? 30 : 10); i++) {
            counts.add(p < 3 ? counter.decrement(p) + 1 : counter.increment(p));
          }
          assertThat(counts).isSubsetOf(1L, 2L, 3L);
        });
    assertThat(counter.get(0)).isZero();
  }
}
