package io.rmrscope.counting.app;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** One thread holds a lock while more threads come and go than the agent has room to track. */
public final class Crowds {
  static final Lock heldThroughout = new ReentrantLock();

  private Crowds() {}

  public static void main(String[] args) throws Exception {
    heldThroughout.lock();
    try {
      for (int i = 0; i < 200; i++) {
        Threads.run(() -> Threads.check(!new CountDownLatch(1).await(1, TimeUnit.MILLISECONDS)));
      }
    } finally {
      heldThroughout.unlock();
    }
  }
}
