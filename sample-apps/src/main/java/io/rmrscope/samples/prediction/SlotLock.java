package io.rmrscope.samples.prediction;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A test-and-set lock whose word is one element of an array, as in a table of row locks. */
final class SlotLock implements Lock {
  private final AtomicIntegerArray words;
  private final int slot;

  SlotLock(AtomicIntegerArray words, int slot) {
    this.words = words;
    this.slot = slot;
  }

  @Override
  public void lock() {
    while (!tryLock()) {
      Thread.onSpinWait();
    }
  }

  @Override
  public boolean tryLock() {
    return words.compareAndSet(slot, 0, 1);
  }

  @Override
  public void unlock() {
    words.set(slot, 0);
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
