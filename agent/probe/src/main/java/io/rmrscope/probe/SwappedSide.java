package io.rmrscope.probe;

import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** Answers for the read lock or the write lock of a swapped {@code ReentrantReadWriteLock}. */
final class SwappedSide extends SwappedLock {
  private final SwappedReadWriteLock whole;
  private final boolean reads;

  SwappedSide(
      String algorithm,
      SwappedReadWriteLock whole,
      Lock delegate,
      AbstractOwnableSynchronizer original,
      boolean reads) {
    super(algorithm, delegate, original);
    this.whole = whole;
    this.reads = reads;
  }

  @Override
  public int getHoldCount() {
    return reads ? whole.getReadHoldCount() : whole.getWriteHoldCount();
  }

  @Override
  public @Nullable Thread getOwner() {
    return whole.getOwner();
  }

  @Override
  public Collection<Thread> getQueuedThreads() {
    return whole.getQueuedThreads();
  }

  @Override
  public String describe(Object lock) {
    return reads
        ? identityOf(lock) + "[Read locks = " + whole.getReadLockCount() + "]"
        : super.describe(lock);
  }

  @Override
  protected Collection<Thread> waitingOn(Condition condition) {
    return whole.waitingOn(condition);
  }
}
