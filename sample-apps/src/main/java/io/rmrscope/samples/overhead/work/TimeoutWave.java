package io.rmrscope.samples.overhead.work;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A crowd of threads all time out on a lock whose holder is stuck. Prints the milliseconds until
 * the last came back, and the milliseconds of CPU that the process used meanwhile. Then does it
 * again, with the code compiled.
 */
public final class TimeoutWave {
  private static final Lock stuck = new ReentrantLock();

  private TimeoutWave() {}

  /** Takes the number of threads, and their timeout in milliseconds. */
  public static void main(String[] args) throws Exception {
    long timeout = Long.parseLong(args[1]);
    for (int wave = 0; wave < 2; wave++) {
      Thread.sleep(timeout); // An agent is still starting, or the compiler is still at work.
      wave(new Thread[Integer.parseInt(args[0])], timeout);
    }
  }

  private static void wave(Thread[] crowd, long timeout) throws Exception {
    ThreadFactory factory = Churn.threadFactory();
    stuck.lock();
    try {
      long cpu = cpuMillis();
      long start = System.nanoTime();
      for (int i = 0; i < crowd.length; i++) {
        crowd[i] = factory.newThread(() -> timeOut(timeout));
        crowd[i].start();
      }
      for (Thread thread : crowd) {
        thread.join();
      }
      System.out.println((double) (System.nanoTime() - start) / 1e6);
      System.out.println(cpuMillis() - cpu);
    } finally {
      stuck.unlock();
    }
  }

  private static void timeOut(long millis) {
    try {
      if (stuck.tryLock(millis, TimeUnit.MILLISECONDS)) {
        throw new IllegalStateException("the lock has two holders");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static long cpuMillis() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
  }
}
