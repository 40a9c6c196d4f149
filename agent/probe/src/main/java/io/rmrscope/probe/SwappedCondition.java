package io.rmrscope.probe;

import java.io.Serializable;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;

/** A condition of a swapped lock. It is serialized as the one that the lock would have made. */
@SuppressWarnings("WaitNotInLoop") // The caller loops.
final class SwappedCondition implements Condition, Serializable {
  private static final long serialVersionUID = 1;

  final transient SwappedLock owner;
  final transient Condition delegate;

  SwappedCondition(SwappedLock owner, Condition delegate) {
    this.owner = owner;
    this.delegate = delegate;
  }

  @Override
  public void await() throws InterruptedException {
    delegate.await();
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return delegate.await(time, unit);
  }

  @Override
  public void awaitUninterruptibly() {
    delegate.awaitUninterruptibly();
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    return delegate.awaitNanos(nanos);
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return delegate.awaitUntil(deadline);
  }

  @Override
  public void signal() {
    delegate.signal();
  }

  @Override
  public void signalAll() {
    delegate.signalAll();
  }

  private Object writeReplace() {
    return owner.original instanceof AbstractQueuedSynchronizer sync
        ? sync.new ConditionObject()
        : ((AbstractQueuedLongSynchronizer) owner.original).new ConditionObject();
  }
}
