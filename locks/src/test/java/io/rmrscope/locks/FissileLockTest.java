package io.rmrscope.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rmrscope.locks.FissileQueue.Node;
import io.rmrscope.locks.Threads.Running;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What {@code fissile} promises beyond the contracts that every algorithm is held to. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("LockNotBeforeTry") // A failed test's lock is thrown away.
final class FissileLockTest {
  private final FissileLock lock = new FissileLock();

  @Test
  void aWaiterThatHasWaitedLongIsNotOvertaken() throws Exception {
    AtomicBoolean served = new AtomicBoolean();
    lock.lock();
    Running<Boolean> waiter =
        Threads.start(
            () -> {
              lock.lock();
              served.set(true);
              lock.unlock();
              return true;
            });
    Threads.until(() -> lock.request == FissileLock.RESERVE);

    lock.unlock();
    lock.lock();

    assertThat(served).isTrue();
    assertThat(waiter.result()).isTrue();
  }

  @Test
  void aReservationLapsesWhenItsWaiterGivesUp() {
    lock.lock();
    Running<Boolean> waiter = Threads.start(this::passInterruptibly);
    Threads.until(() -> lock.request == FissileLock.RESERVE);
    waiter.thread().interrupt();
    assertThatThrownBy(waiter::result).hasCauseInstanceOf(InterruptedException.class);

    lock.unlock();

    assertThat(lock.tryLock()).isTrue();
  }

  @Test
  void aWaiterThatDiesOfAnErrorLeavesTheQueue() throws Exception {
    lock.lock();
    FutureTask<Boolean> doomed = new FutureTask<>(this::passInterruptibly);
    new Thread(doomed) {
      @Override
      public boolean isInterrupted() {
        throw new StackOverflowError();
      }
    }.start();
    assertThatThrownBy(doomed::get).hasCauseInstanceOf(StackOverflowError.class);
    Running<Boolean> next = Threads.start(this::passInterruptibly).asleep();

    assertThat(lock.getQueuedThreads()).containsExactly(next.thread());
    lock.unlock();
    assertThat(next.result()).isTrue();
  }

  @Test
  void timeoutsBehindALongWaitLeaveNothingBehind() throws Exception {
    lock.lock();
    Running<Boolean> head = Threads.start(this::passInterruptibly).asleep();
    Threads.together(
        4,
        thread -> {
          for (int i = 0; i < 200; i++) {
            assertThat(lock.tryLock(1, MICROSECONDS)).isFalse();
          }
        });
    assertThat(Threads.start(() -> lock.tryLock(1, MICROSECONDS)).result()).isFalse();

    // The queue's start, its head and its tail.
    assertThat(Parts.of(lock)).filteredOn(Node.class::isInstance).hasSizeLessThanOrEqualTo(3);
    lock.unlock();
    assertThat(head.result()).isTrue();
  }

  @Test
  void aNodeThatHasLeftKeepsNoLaterOneAlive() {
    FissileQueue queue = new FissileQueue();
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      nodes.add(join(queue, FissileQueue.ANYWHERE));
      queue.leave(nodes.get(i), FissileQueue.ANYWHERE);
    }

    assertThat(Parts.of(nodes.get(0))).containsExactly(nodes.get(0));
  }

  @Test
  void theHoldersNodeGoesFirstButPassesTheOldestOverOnlySoOften() {
    FissileQueue queue = new FissileQueue();
    Node head = join(queue, 0);
    Node far = join(queue, 1);
    int passedOver = -1;
    for (; head != far; passedOver++) {
      join(queue, 0);
      head = queue.leave(head, 0);
    }

    assertThat(passedOver).isEqualTo(FissileQueue.MOST_PASSED_OVER);
  }

  @Test
  void aLockThatNoOneWaitedForIsOneObject() {
    lock.lock();
    lock.unlock();

    Set<Object> own = Parts.of(lock);
    own.removeAll(Parts.of(new FissileLock()));
    assertThat(own).containsExactly(lock);
  }

  private boolean passInterruptibly() throws InterruptedException {
    lock.lockInterruptibly();
    lock.unlock();
    return true;
  }

  private static Node join(FissileQueue queue, int numaNode) {
    Node node = new Node(Thread.currentThread(), numaNode);
    queue.join(node);
    return node;
  }
}
