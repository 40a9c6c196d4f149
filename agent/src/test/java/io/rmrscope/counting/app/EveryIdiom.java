package io.rmrscope.counting.app;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/**
 * Takes each kind of the JDK's locks in each way, directly and inside other locks, meeting no one.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class EveryIdiom {
  public static final int ROUNDS = 20;

  static final Lock unfair = new ReentrantLock();
  static final Lock fair = new ReentrantLock(true);
  static final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
  static final ReentrantReadWriteLock fairReadWrite = new ReentrantReadWriteLock(true);
  static final StampedLock stamped = new StampedLock();
  static final Lock awaited = new ReentrantLock();
  static final Lock subclass = new Checked();
  static final OnSemaphore onSemaphore = new OnSemaphore();
  static final OnSynchronizer onSynchronizer = new OnSynchronizer();

  @SuppressWarnings("serial")
  static final class Checked extends ReentrantLock {
    @Override
    public void unlock() {
      Threads.check(isHeldByCurrentThread());
      super.unlock();
    }
  }

  /** A lock by {@code include}, as is the next. */
  public static final class OnSemaphore {
    private final Semaphore permit = new Semaphore(1, true);

    void lock() {
      permit.acquireUninterruptibly();
    }

    void unlock() {
      permit.release();
    }
  }

  public static final class OnSynchronizer {
    private final Sync sync = new Sync();

    void lock() {
      sync.acquire(1);
    }

    void unlock() {
      sync.release(1);
    }
  }

  @SuppressWarnings("serial")
  static final class Sync extends AbstractQueuedSynchronizer {
    @Override
    protected boolean tryAcquire(int holds) {
      return !hasQueuedPredecessors() && compareAndSetState(0, holds);
    }

    @Override
    protected boolean tryRelease(int holds) {
      setState(super.getState() - holds);
      return true;
    }
  }

  private EveryIdiom() {}

  public static void main(String[] args) throws Exception {
    Condition never = awaited.newCondition();
    Threads.run(
        () -> {
          for (int i = 0; i < ROUNDS; i++) {
            takeEach(never);
          }
        });
  }

  @SuppressWarnings("WaitNotInLoop") // Nothing signals.
  private static void takeEach(Condition never) throws InterruptedException {
    for (ReentrantReadWriteLock both : new ReentrantReadWriteLock[] {readWrite, fairReadWrite}) {
      inEveryWay(both.readLock());
      inEveryWay(both.writeLock());
    }
    for (Lock lock :
        new Lock[] {unfair, fair, subclass, stamped.asReadLock(), stamped.asWriteLock()}) {
      inEveryWay(lock);
    }
    stamped.unlock(stamped.tryConvertToWriteLock(stamped.readLock()));
    awaited.lock();
    Threads.check(never.awaitNanos(1) <= 0);
    awaited.unlock();
    onSemaphore.lock();
    onSemaphore.unlock();
    onSynchronizer.lock();
    onSynchronizer.unlock();
  }

  private static void inEveryWay(Lock lock) throws InterruptedException {
    lock.lock();
    lock.unlock();
    lock.lockInterruptibly();
    lock.unlock();
    Threads.check(lock.tryLock());
    lock.unlock();
    Threads.check(lock.tryLock(1, SECONDS));
    lock.unlock();
  }
}
