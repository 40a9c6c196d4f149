package com.acme.incidents;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Threads that override what they can hold a lock and a monitor, and wait for them. */
public final class OddThreads {
  private static final Lock lock = new ReentrantLock();
  private static final Object monitor = new Object();
  private static final AtomicInteger calls = new AtomicInteger();

  private OddThreads() {}

  /** Prints how often an overriding method was called. */
  public static void main(String[] args) throws InterruptedException {
    CountDownLatch held = new CountDownLatch(1);
    Thread[] threads = {
      new Odd(() -> holdBoth(held)), new Odd(OddThreads::takeLock), new Odd(OddThreads::enter)
    };
    for (Thread thread : threads) {
      thread.start();
      held.await();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println("calls " + calls.get());
  }

  private static void holdBoth(CountDownLatch held) {
    lock.lock();
    try {
      synchronized (monitor) {
        held.countDown();
        Thread.sleep(1_500);
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    } finally {
      lock.unlock();
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // Nothing comes between the two calls.
  private static void takeLock() {
    lock.lock();
    lock.unlock();
  }

  private static void enter() {
    synchronized (monitor) {
      Thread.onSpinWait();
    }
  }

  private static final class Odd extends Thread {
    Odd(Runnable task) {
      super(task);
    }

    @Override
    public State getState() {
      calls.incrementAndGet();
      return State.NEW;
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      calls.incrementAndGet();
      return new StackTraceElement[0];
    }

    /** Not counted, since JDK 17 calls it for whoever asks about a blocked thread. */
    @Override
    @SuppressWarnings("deprecation")
    public long getId() {
      return 0;
    }

    @Override
    public String toString() {
      return "call " + calls.incrementAndGet();
    }
  }
}
