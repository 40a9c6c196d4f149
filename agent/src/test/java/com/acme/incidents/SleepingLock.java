package com.acme.incidents;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/** A lock of the application's own, which keeps no owner. */
final class SleepingLock implements Lock {
  private final AtomicBoolean taken = new AtomicBoolean();

  @Override
  public void lock() {
    while (!tryLock()) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  @Override
  public boolean tryLock() {
    return taken.compareAndSet(false, true);
  }

  @Override
  public void unlock() {
    taken.set(false);
  }

  @Override
  public void lockInterruptibly() {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Condition newCondition() {
    throw new UnsupportedOperationException();
  }
}
