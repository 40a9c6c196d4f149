package io.rmrscope.counting.app;

import static io.rmrscope.counting.app.Threads.check;
import static io.rmrscope.counting.app.Threads.pass;

import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Holds busy {@code ReentrantLock}s to their contract, and prints the classes that refused a
 * stranger's unlock.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class Untraced {
  public static final int PASSAGES = 200_000;

  private static final int WORKERS = 4;
  private static final int ROUNDS = 1_000;

  /** Any one of them may fall on a sample, which runs the copy. */
  private static final int REFUSALS = 8;

  static final ReentrantLock unfair = new ReentrantLock();
  static final ReentrantLock fair = new ReentrantLock(true);
  static final ReentrantLock monitor = new ReentrantLock();

  private static final Set<String> refusers = new TreeSet<>();
  private static long guarded;

  private Untraced() {}

  public static void main(String[] args) throws Exception {
    for (ReentrantLock lock : new ReentrantLock[] {unfair, fair}) {
      pass(lock, PASSAGES);
      reenter(lock);
      exclude(lock, lock.isFair() ? 5 * ROUNDS : PASSAGES / WORKERS);
      for (int i = 0; i < REFUSALS; i++) {
        pass(lock, ROUNDS / 10);
        refuse(lock);
      }
      wakeUp(lock);
    }
    keepOrder();
    passInsideMonitor();
    passFreshLocks();
    refusers.forEach(System.out::println);
  }

  private static void reenter(ReentrantLock lock) {
    for (int i = 0; i < ROUNDS; i++) {
      lock.lock();
      lock.lock();
      check(lock.getHoldCount() == 2);
      lock.unlock();
      check(lock.isHeldByCurrentThread());
      lock.unlock();
      check(!lock.isLocked() && !lock.isHeldByCurrentThread());
    }
  }

  /** A release that woke nobody would leave this hanging. */
  private static void exclude(ReentrantLock lock, int each) throws Exception {
    guarded = 0;
    Threads.Step worker =
        () -> {
          for (int i = 0; i < each; i++) {
            lock.lock();
            guarded++;
            lock.unlock();
          }
        };
    Threads.run(worker, worker, worker, worker);
    check(guarded == (long) WORKERS * each);
  }

  private static void refuse(ReentrantLock lock) throws Exception {
    lock.lock();
    Threads.run(
        () -> {
          try {
            lock.unlock();
            check(false);
          } catch (IllegalMonitorStateException e) {
            refusers.add(e.getStackTrace()[0].getClassName());
          }
        });
    check(lock.getHoldCount() == 1);
    lock.unlock();
  }

  private static void wakeUp(ReentrantLock lock) throws Exception {
    Condition changed = lock.newCondition();
    guarded = 0;
    Threads.run(() -> takeTurns(lock, changed, 0), () -> takeTurns(lock, changed, 1));
    check(guarded == 2 * ROUNDS);
  }

  private static void takeTurns(ReentrantLock lock, Condition changed, int parity)
      throws InterruptedException {
    for (int i = 0; i < ROUNDS; i++) {
      lock.lock();
      while (guarded % 2 != parity) {
        changed.await();
      }
      guarded++;
      changed.signal();
      lock.unlock();
    }
  }

  /** A thread that releases a fair lock and asks again goes behind the one that was waiting. */
  private static void keepOrder() throws Exception {
    for (int round = 0; round < 50; round++) {
      guarded = 0;
      fair.lock();
      var waiter =
          Threads.start(
              () -> {
                fair.lock();
                guarded++;
                fair.unlock();
              });
      while (!fair.hasQueuedThreads()) {
        Thread.sleep(1);
      }
      fair.unlock();
      fair.lock();
      check(guarded == 1);
      fair.unlock();
      waiter.get();
    }
  }

  /** A monitor displaces the hash from its object's header. */
  @SuppressWarnings("WaitNotInLoop") // The wait only inflates the monitor.
  private static void passInsideMonitor() throws InterruptedException {
    pass(monitor, PASSAGES / 2);
    synchronized (monitor) {
      monitor.wait(1);
      pass(monitor, PASSAGES / 2);
    }
  }

  /** Most of these never get a hash. */
  private static void passFreshLocks() {
    for (int i = 0; i < PASSAGES; i++) {
      pass(new Fresh().lock, 1);
    }
  }

  private static final class Fresh {
    final ReentrantLock lock = new ReentrantLock();
  }
}
