package io.rmrscope.samples.overhead.work;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** A place that makes a lock. {@link Sites} loads copies of it under other numbers. */
public final class Site0000 implements Supplier<Lock> {
  private final Lock lock = new ReentrantLock();

  @Override
  public Lock get() {
    return lock;
  }
}
