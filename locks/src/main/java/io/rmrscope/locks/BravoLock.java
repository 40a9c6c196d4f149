package io.rmrscope.locks;

import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer.ConditionObject;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * A read-write lock whose readers write no common cache line while writes are rare. It has the
 * contract of {@link java.util.concurrent.locks.ReentrantReadWriteLock}: reentrancy, downgrading,
 * conditions, optional fairness and the inspection methods. It is not serializable.
 *
 * <p>Needs CAS. A reader that finds a writer first in the queue waits behind it, unless it holds
 * the lock already or calls {@code tryLock()}. A biased read makes no remote reference with
 * coherent caches, and the first write after one scans a table. Any number of platform or virtual
 * threads may use it.
 *
 * <p>The inspection methods that concern other threads are estimates, for monitoring.
 */
public final class BravoLock implements ReadWriteLock {
  private final BravoSync sync;
  private final Lock readLock;
  private final Lock writeLock;

  /** Creates a lock that a running thread may take ahead of those that wait. */
  public BravoLock() {
    this(false);
  }

  /** Creates a lock that serves threads in order of arrival if {@code fair}. */
  public BravoLock(boolean fair) {
    this(new BravoSync(fair));
  }

  BravoLock(BravoSync sync) {
    this.sync = sync;
    readLock = new ReadLock(sync);
    writeLock = new WriteLock(sync);
  }

  @Override
  public Lock readLock() {
    return readLock;
  }

  @Override
  public Lock writeLock() {
    return writeLock;
  }

  /** Says whether threads are served in order of arrival. */
  public boolean isFair() {
    return sync.fair;
  }

  /** Returns the number of read holds that all threads have. It scans the table. */
  public int getReadLockCount() {
    return sync.allReadHolds();
  }

  /** Returns the number of read holds that the caller has. */
  public int getReadHoldCount() {
    return sync.readHoldsOf(Thread.currentThread());
  }

  /** Returns the number of write holds that the caller has. */
  public int getWriteHoldCount() {
    return sync.isHeldExclusively() ? sync.allWriteHolds() : 0;
  }

  /** Returns the number of write holds that the owner has, whichever thread that is. */
  public int getWriteLockCount() {
    return sync.allWriteHolds();
  }

  /** Says whether any thread holds the write lock. One that waits for readers does not. */
  public boolean isWriteLocked() {
    return sync.allWriteHolds() != 0;
  }

  /** Says whether the caller holds the write lock. */
  public boolean isWriteLockedByCurrentThread() {
    return sync.isHeldExclusively();
  }

  /** Returns the thread that holds the write lock, or null. */
  @SuppressWarnings("exports") // Users need not have the annotation on their module path.
  public @Nullable Thread getOwner() {
    return sync.owner();
  }

  /** Returns the threads that wait for either lock, in no set order. */
  public Collection<Thread> getQueuedThreads() {
    return sync.getQueuedThreads();
  }

  /** Returns the threads that wait for the read lock. */
  public Collection<Thread> getQueuedReaderThreads() {
    return sync.getSharedQueuedThreads();
  }

  /** Returns the threads that wait for the write lock. */
  public Collection<Thread> getQueuedWriterThreads() {
    return sync.getExclusiveQueuedThreads();
  }

  /** Returns the number of threads that wait for either lock. */
  public int getQueueLength() {
    return sync.getQueueLength();
  }

  /** Says whether any thread waits for either lock. */
  public boolean hasQueuedThreads() {
    return sync.hasQueuedThreads();
  }

  /** Says whether {@code thread} waits for either lock. */
  public boolean hasQueuedThread(Thread thread) {
    return sync.isQueued(thread);
  }

  /**
   * Returns the threads that wait for a signal of {@code condition}.
   *
   * @throws IllegalArgumentException if the condition is not of this lock
   * @throws IllegalMonitorStateException if the caller does not hold the write lock
   */
  public Collection<Thread> getWaitingThreads(Condition condition) {
    if (Objects.requireNonNull(condition) instanceof ConditionObject own && sync.owns(own)) {
      return sync.getWaitingThreads(own);
    }
    throw new IllegalArgumentException("the condition belongs to another lock");
  }

  /** Returns the size of {@link #getWaitingThreads}. */
  public int getWaitQueueLength(Condition condition) {
    return getWaitingThreads(condition).size();
  }

  /** Says whether {@link #getWaitingThreads} has any. */
  public boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  @Override
  public String toString() {
    return "bravo[Write locks = "
        + getWriteLockCount()
        + ", Read locks = "
        + getReadLockCount()
        + "]";
  }

  /** The shared side of a {@link BravoLock}. It has no conditions. */
  public static final class ReadLock implements Lock {
    private final BravoSync sync;

    private ReadLock(BravoSync sync) {
      this.sync = sync;
    }

    @Override
    public void lock() {
      if (!sync.tryRead(false)) {
        sync.awaitRead();
      }
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      Patience.throwIfInterrupted();
      if (!sync.tryRead(false)) {
        sync.awaitRead(Patience.UNTIL_INTERRUPTED);
      }
    }

    @Override
    public boolean tryLock() {
      return sync.tryRead(true);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      long nanos = unit.toNanos(time);
      Patience.throwIfInterrupted();
      return sync.tryRead(false) || (nanos > 0 && sync.awaitRead(Patience.forNanos(nanos)));
    }

    @Override
    public void unlock() {
      sync.releaseRead();
    }

    @Override
    public Condition newCondition() {
      throw new UnsupportedOperationException("a read lock has no conditions");
    }

    /** Returns the number of read holds that the caller has. */
    public int getHoldCount() {
      return sync.readHoldsOf(Thread.currentThread());
    }

    /** Returns the algorithm's name. */
    public String algorithm() {
      return BravoSync.NAME;
    }

    @Override
    public String toString() {
      return "bravo[Read locks = " + sync.allReadHolds() + "]";
    }
  }

  /** The exclusive side of a {@link BravoLock}. */
  public static final class WriteLock implements Lock {
    private final BravoSync sync;

    private WriteLock(BravoSync sync) {
      this.sync = sync;
    }

    @Override
    public void lock() {
      sync.acquire(1);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      sync.acquireInterruptibly(1);
    }

    @Override
    public boolean tryLock() {
      return sync.tryWrite(1, true);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return sync.tryAcquireNanos(1, unit.toNanos(time));
    }

    @Override
    public void unlock() {
      sync.release(1);
    }

    @Override
    public Condition newCondition() {
      return sync.new ConditionObject();
    }

    /** Returns the number of write holds that the caller has. */
    public int getHoldCount() {
      return sync.isHeldExclusively() ? sync.allWriteHolds() : 0;
    }

    /** Returns the algorithm's name. */
    public String algorithm() {
      return BravoSync.NAME;
    }

    @Override
    public String toString() {
      Thread owner = sync.owner();
      return "bravo"
          + (owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]");
    }
  }
}
