package com.acme.lines;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A lock for one thread at a time by agreement, which only writes its word in and out. */
abstract class WordLock implements Lock {
  /** The class's only static fields, so they are its first two bytes of those. */
  static volatile byte firstFlag;

  static volatile byte secondFlag;

  abstract void write(int value);

  @Override
  public void lock() {
    write(1);
  }

  @Override
  public void unlock() {
    write(0);
  }

  @Override
  public boolean tryLock() {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void lockInterruptibly() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Condition newCondition() {
    throw new UnsupportedOperationException();
  }
}
