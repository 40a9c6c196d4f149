package io.rmrscope.samples.fleet;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Loads the class that it is given. At a line of input it makes a lock, keeps eight threads waiting
 * for it once, and prints how many nanoseconds they waited.
 */
final class Burst {
  static final int THREADS = 8;

  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicLong waited = new AtomicLong();

  private Burst() {}

  public static void main(String[] args) throws Exception {
    Class.forName(args[0]);
    System.out.println("ready");
    System.in.read();
    System.out.println("waited " + new Burst().run() + " ns");
    System.in.read();
  }

  private long run() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    lock.lock();
    try {
      for (int i = 0; i < THREADS; i++) {
        threads.add(new Thread(this::take));
        threads.get(i).start();
      }
      while (lock.getQueueLength() < THREADS) {
        Thread.sleep(1);
      }
      Thread.sleep(1000);
    } finally {
      lock.unlock();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    return waited.get();
  }

  private void take() {
    long start = System.nanoTime();
    lock.lock();
    try {
      waited.addAndGet(System.nanoTime() - start);
    } finally {
      lock.unlock();
    }
  }
}
