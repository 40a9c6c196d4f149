package io.rmrscope.locks;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rmrscope.locks.Threads.Running;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** The contract of {@code ReentrantReadWriteLock}, from a biased start and from an unbiased one. */
@ParameterizedClass(name = "fair {0}, biased {1}")
@CsvSource({"false, true", "false, false", "true, true", "true, false"})
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
// A test's lock is thrown away if it fails, and these conditions have no spurious wake-up.
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
final class BravoLockTest {
  private final BravoSync sync;
  private final BravoLock lock;
  private final Lock read;
  private final Lock write;

  /** Guarded by the lock. A reader that sees them differ has met a writer. */
  private long left;

  private long right;

  BravoLockTest(boolean fair, boolean biased) {
    // With two rows, some readers find their slots taken.
    sync = new BravoSync(fair, new ReaderTable(2), 1);
    lock = new BravoLock(sync);
    read = lock.readLock();
    write = lock.writeLock();
    if (!biased) {
      pass(write);
    }
    assertThat(sync.isBiased()).isEqualTo(biased);
  }

  @Test
  void refusesWhatTheJdksLockRefuses() throws Exception {
    assertThatThrownBy(read::unlock).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(write::unlock).isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(read::newCondition).isInstanceOf(UnsupportedOperationException.class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> lock.hasWaiters(new BravoLock().writeLock().newCondition()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Locks.readWrite("mcs"))
        .withMessageContainingAll("'mcs'", "bravo");
    read.lock();
    assertThat(write.tryLock()).as("upgrade").isFalse();
    assertThatThrownBy(Threads.start(() -> unlock(read))::result)
        .hasCauseInstanceOf(IllegalMonitorStateException.class);
    Thread.currentThread().interrupt();
    assertThatThrownBy(read::lockInterruptibly).isInstanceOf(InterruptedException.class);
    assertThat(lock.getReadLockCount()).isOne();
  }

  @Test
  void aReaderGetsPastAWriterThatWaitsForItAndANewOneDoesNot() throws Exception {
    read.lock();
    Running<Boolean> writer = queued(write);
    Running<Boolean> reader = queued(read);
    read.lock();
    assertThat(read.tryLock(0, DAYS)).isTrue();
    assertThat(Threads.start(() -> read.tryLock(0, DAYS)).result()).isFalse();
    assertThat(Threads.start(() -> read.tryLock() && unlock(read)).result()).as("barges").isTrue();
    assertThat(lock.isWriteLocked()).isFalse();
    assertThat(lock.getOwner()).isNull();
    assertThat(lock.getQueuedWriterThreads()).containsExactly(writer.thread());
    assertThat(lock.getQueuedReaderThreads()).containsExactly(reader.thread());
    assertThat(lock).hasToString("bravo[Write locks = 0, Read locks = 3]");
    for (int holds = 3; holds > 0; holds--) {
      assertThat(lock.getReadHoldCount()).isEqualTo(holds);
      assertThat(writer.task().isDone()).isFalse();
      read.unlock();
    }
    assertThat(List.of(writer.result(), reader.result())).containsOnly(true);
  }

  @Test
  void aWriterThatGivesUpLetsReadersInAndTheNextStillWaits() throws Exception {
    read.lock();
    Running<Boolean> quitter = Threads.start(() -> write.tryLock(1, DAYS)).asleep();
    Running<Boolean> reader = queued(read);
    quitter.thread().interrupt();
    assertThatThrownBy(quitter::result).hasCauseInstanceOf(InterruptedException.class);
    assertThat(reader.result()).isTrue();
    assertThat(Threads.start(() -> write.tryLock(50, MICROSECONDS)).result()).isFalse();
    read.unlock();
    assertThat(write.tryLock()).isTrue();
  }

  @Test
  void aDowngradeLetsReadersInAndNoWriter() throws Exception {
    write.lock();
    write.lock();
    Running<Boolean> reader = queued(read);
    read.lock();
    assertThat(lock).hasToString("bravo[Write locks = 2, Read locks = 1]");
    write.unlock();
    write.unlock();
    assertThat(reader.result()).isTrue();
    assertThat(Threads.start(write::tryLock).result()).isFalse();
  }

  @Test
  void aReturnFromAwaitRevokesABiasThatWasSetMeanwhile() throws Exception {
    Condition condition = write.newCondition();
    Running<List<Integer>> waiter =
        Threads.start(
                () -> {
                  write.lock();
                  write.lock();
                  read.lock();
                  assertThatThrownBy(condition::await).isInstanceOf(InterruptedException.class);
                  return List.of(
                      lock.getWriteHoldCount(), lock.getReadHoldCount(), lock.getReadLockCount());
                })
            .asleep();
    collideUntilBiased();
    read.lock();
    waiter.thread().interrupt();
    Threads.until(() -> lock.hasQueuedThread(waiter.thread()) && !sync.isBiased());
    assertThat(lock.isWriteLocked()).isFalse();
    read.unlock();
    assertThat(waiter.result()).containsExactly(2, 1, 1);
  }

  @Test
  void signalledWritersQueueAtOnceAndInOrder() throws Exception {
    Condition condition = write.newCondition();
    List<Integer> order = Collections.synchronizedList(new ArrayList<>());
    List<Running<Boolean>> waiters = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      int index = i;
      waiters.add(
          Threads.start(
                  () ->
                      write.tryLock()
                          && condition.await(1, DAYS)
                          && order.add(index)
                          && unlock(write))
              .asleep());
    }
    write.lock();
    assertThat(lock.getWaitQueueLength(condition)).isEqualTo(3);
    condition.signalAll();
    assertThat(lock.getQueueLength()).isEqualTo(3);
    write.unlock();
    for (Running<Boolean> waiter : waiters) {
      waiter.result();
    }
    assertThat(order).containsExactly(0, 1, 2);
  }

  @Test
  void countsTheHoldsOfMoreReadersThanSlots() throws Exception {
    int readers = 9;
    CountDownLatch inside = new CountDownLatch(readers);
    CountDownLatch counted = new CountDownLatch(1);
    Threads.together(
        readers + 1,
        index -> {
          if (index == readers) {
            inside.await();
            int holds = lock.getReadLockCount();
            counted.countDown();
            assertThat(holds).isEqualTo(2 * readers);
            return;
          }
          read.lock();
          read.lock();
          inside.countDown();
          counted.await();
          assertThat(lock.getReadHoldCount()).isEqualTo(2);
          read.unlock();
          read.unlock();
        });
    assertThat(lock.getReadLockCount()).isZero();
    assertThat(write.tryLock()).isTrue();
  }

  @Test
  void oneThreadHoldsMoreLocksThanTheTableHasColumns() {
    List<BravoLock> locks = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      locks.add(new BravoLock(lock.isFair()));
      locks.get(i).readLock().lock();
    }
    for (BravoLock each : locks) {
      assertThat(each.writeLock().tryLock()).isFalse();
      assertThat(each.getReadLockCount()).isOne();
      each.readLock().unlock();
      assertThat(each.writeLock().tryLock()).isTrue();
    }
  }

  @Test
  void aThreadThatClaimsAnothersIdHasNoneOfItsHolds() throws Exception {
    long id = Thread.currentThread().getId();
    read.lock();
    FutureTask<Integer> holds = new FutureTask<>(() -> pass(read) ? lock.getReadHoldCount() : -1);
    new Thread(holds) {
      @Override
      public long getId() {
        return id;
      }
    }.start();
    assertThat(holds.get()).isZero();
  }

  @Test
  void readersNeverMeetAWriter() throws Exception {
    mix(Threads.PLATFORM, 8, 4000);
  }

  @Test
  void norOnVirtualThreads() throws Exception {
    mix(Threads.virtual(), 500, 50);
  }

  private void mix(ThreadFactory factory, int threads, int passages) throws Exception {
    AtomicLong writes = new AtomicLong();
    Threads.together(
        factory,
        threads,
        index -> {
          for (int i = 0; i < passages; i++) {
            int way = ThreadLocalRandom.current().nextInt(100);
            Lock side = way < 2 ? write : read;
            if (way % 2 == 0) {
              side.lock();
            } else if (!side.tryLock(20, MICROSECONDS)) {
              continue;
            }
            long seen = side == write ? ++left : left;
            if (way % 25 == 0) {
              Thread.sleep(0);
            }
            long other = side == write ? ++right : right;
            writes.addAndGet(side == write ? 1 : 0);
            side.unlock();
            assertThat(other).isEqualTo(seen);
          }
        });
    assertThat(left).isEqualTo(writes.get());
    assertThat(lock).hasToString("bravo[Write locks = 0, Read locks = 0]");
  }

  private void collideUntilBiased() throws Exception {
    read.lock();
    while (!sync.isBiased()) {
      Threads.start(() -> pass(read)).result();
    }
    read.unlock();
  }

  private Running<Boolean> queued(Lock side) {
    Running<Boolean> running = Threads.start(() -> pass(side));
    Threads.until(() -> lock.hasQueuedThread(running.thread()));
    return running.asleep();
  }

  private static boolean pass(Lock side) {
    side.lock();
    return unlock(side);
  }

  private static boolean unlock(Lock side) {
    side.unlock();
    return true;
  }
}
