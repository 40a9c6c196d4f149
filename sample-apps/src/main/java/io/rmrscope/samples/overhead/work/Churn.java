package io.rmrscope.samples.overhead.work;

import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Uses and drops locks and threads. Prints the MiB of heap left after one lot, and after all. */
public final class Churn {
  /** Whether the threads are virtual. */
  public static final boolean VIRTUAL = Runtime.version().feature() >= 21;

  private final Lock shared = new ReentrantLock();
  private final ThreadFactory factory = threadFactory();

  /** Stays reachable for a moment, so that the compiler cannot remove the lock. */
  private Lock latest = shared;

  private Churn() throws ReflectiveOperationException {}

  /** Takes the locks in a lot, the threads in a lot, and the number of lots. */
  public static void main(String[] args) throws Exception {
    Churn churn = new Churn();
    int lots = Integer.parseInt(args[2]);
    for (int lot = 1; lot <= lots; lot++) {
      churn.locks(Long.parseLong(args[0]));
      churn.threads(Long.parseLong(args[1]));
      if (lot == 1 || lot == lots) {
        System.out.println(Heap.retainedBytes() / 0x1p20);
      }
    }
  }

  private void locks(long count) {
    for (long i = 0; i < count; i++) {
      latest = new ReentrantLock();
      pass(latest);
    }
  }

  private void threads(long count) throws InterruptedException {
    int batch = VIRTUAL ? 1_000 : 16;
    for (long left = count; left > 0; left -= batch) {
      Thread[] threads = new Thread[(int) Math.min(left, batch)];
      for (int i = 0; i < threads.length; i++) {
        threads[i] = factory.newThread(() -> pass(shared));
        threads[i].start();
      }
      for (Thread thread : threads) {
        thread.join();
      }
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // There is nothing between the two that could throw.
  private static void pass(Lock lock) {
    lock.lock();
    lock.unlock();
  }

  static ThreadFactory threadFactory() throws ReflectiveOperationException {
    if (!VIRTUAL) {
      return Executors.defaultThreadFactory();
    }
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
