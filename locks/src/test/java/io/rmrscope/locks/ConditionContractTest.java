package io.rmrscope.locks;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rmrscope.locks.Threads.Running;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.Condition;
import org.junit.jupiter.api.Test;

@EveryAlgorithm
// A test's lock is thrown away if it fails, and these conditions promise no spurious wake-up.
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
final class ConditionContractTest {
  private final AlgorithmLock lock;
  private final Condition condition;

  ConditionContractTest(String name, int n) {
    lock = Locks.create(name, n);
    condition = lock.newCondition();
  }

  @Test
  void needsItsOwnLockHeld() {
    assertThatThrownBy(condition::await).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(condition::signal).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(() -> lock.hasWaiters(condition))
        .isInstanceOf(IllegalMonitorStateException.class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Locks.create("tas", 1).hasWaiters(condition));
  }

  @Test
  void timesOutWithItsHoldsRestored() throws Exception {
    lock.lock();
    lock.lock();
    assertThat(condition.await(50, MICROSECONDS)).isFalse();
    assertThat(condition.awaitNanos(Long.MIN_VALUE)).isNotPositive();
    assertThat(condition.awaitUntil(Date.from(Instant.EPOCH))).isFalse();
    assertThat(lock.getHoldCount()).isEqualTo(2);
    assertThat(lock.hasWaiters(condition)).isFalse();
  }

  @Test
  void signalsInOrderAndSkipsAWaiterThatWasInterrupted() throws Exception {
    Running<Boolean> quitter =
        waiting(
            () -> {
              assertThatThrownBy(condition::await).isInstanceOf(InterruptedException.class);
              return Thread.interrupted();
            });
    Running<Boolean> second = waiting(() -> condition.await(1, DAYS));
    Running<Boolean> third = waiting(() -> condition.awaitNanos(Long.MAX_VALUE) > 0);
    Running<Boolean> deaf =
        waiting(
            () -> {
              condition.awaitUninterruptibly();
              return Thread.interrupted();
            });
    lock.lock();
    deaf.thread().interrupt();
    quitter.thread().interrupt();
    Threads.until(() -> lock.hasQueuedThread(quitter.thread()));
    condition.signal();
    assertThat(lock.getWaitingThreads(condition)).containsExactly(third.thread(), deaf.thread());
    condition.signalAll();
    assertThat(lock.getWaitQueueLength(condition)).isZero();
    lock.unlock();
    assertThat(quitter.result()).as("interrupt left set").isFalse();
    assertThat(second.result()).as("signalled").isTrue();
    assertThat(third.result()).as("time left").isTrue();
    assertThat(deaf.result()).as("interrupt kept").isTrue();
  }

  @Test
  void signalledThreadsQueueAtOnceAndGetTheLockInTurnAheadOfTheSignaller() throws Exception {
    List<Integer> order = new ArrayList<>();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int index = i;
      threads.add(waiting(() -> condition.await(1, DAYS) && order.add(index)).thread());
    }
    lock.lock();
    condition.signal();
    assertThat(lock.getQueuedThreads()).containsExactly(threads.get(0));
    condition.signalAll();
    assertThat(lock.getQueuedThreads()).containsExactlyInAnyOrderElementsOf(threads);
    lock.unlock();
    if (lock instanceof FissileLock) {
      threads.get(3).join(); // A running thread may overtake them, as in an unfair ReentrantLock.
    }
    lock.lock();
    assertThat(order).containsExactly(0, 1, 2, 3);
  }

  @Test
  void aFairLockServesSignalledThreadsAndOthersInOrderOfArrival() throws Exception {
    List<String> order = new ArrayList<>();
    Running<Boolean> signalled = waiting(() -> condition.await(1, DAYS) && order.add("signalled"));
    lock.lock();
    List<Running<Boolean>> all = new ArrayList<>(List.of(signalled, queued(order, "before")));
    condition.signal();
    all.add(queued(order, "after"));
    all.add(queued(order, "last"));
    lock.unlock();
    for (Running<Boolean> running : all) {
      running.result();
    }
    assertThat(order).hasSize(4).containsSubsequence("signalled", "after");
    if (lock.isFair()) {
      assertThat(order).containsExactly("before", "signalled", "after", "last");
    }
  }

  private Running<Boolean> queued(List<String> order, String name) {
    Running<Boolean> running =
        Threads.start(
            () -> {
              lock.lock();
              order.add(name);
              lock.unlock();
              return true;
            });
    Threads.until(() -> lock.hasQueuedThread(running.thread()));
    return running.asleep();
  }

  /** Runs {@code await} under two holds, and returns once it waits for a signal. */
  private Running<Boolean> waiting(Callable<Boolean> await) {
    Running<Boolean> running =
        Threads.start(
            () -> {
              lock.lock();
              lock.lock();
              try {
                return await.call();
              } finally {
                lock.unlock();
                lock.unlock();
              }
            });
    Threads.until(
        () -> {
          lock.lock();
          boolean waits = lock.getWaitingThreads(condition).contains(running.thread());
          lock.unlock();
          return waits;
        });
    return running;
  }
}
