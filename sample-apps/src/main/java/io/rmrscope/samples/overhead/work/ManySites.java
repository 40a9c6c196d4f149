package io.rmrscope.samples.overhead.work;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps the locks of many sites busy, from eight threads, with holds of 0.1 to 25 microseconds.
 * Prints the bytes by which the heap has grown for each site, and the acquisitions in all.
 */
public final class ManySites {
  private static final int THREADS = 8;
  private static final int PASSAGES_BETWEEN_NAPS = 16;

  private static volatile boolean done;

  private ManySites() {}

  /** Takes the number of sites, and the milliseconds to run for. */
  public static void main(String[] args) throws Exception {
    int sites = Integer.parseInt(args[0]);
    Thread.sleep(Math.min(2_000, Long.parseLong(args[1]) / 4)); // An agent is still starting.
    double before = Heap.retainedBytes();
    List<Lock> locks = Sites.locks(sites);
    LongAdder passages = new LongAdder();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      threads.add(new Thread(() -> work(locks, passages)));
      threads.get(i).start();
    }
    Thread.sleep(Long.parseLong(args[1]));
    System.out.println((Heap.retainedBytes() - before) / sites);
    done = true;
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(passages.sum());
  }

  private static void work(List<Lock> locks, LongAdder passages) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    while (!done) {
      for (int i = 0; i < PASSAGES_BETWEEN_NAPS; i++) {
        hold(
            locks.get(random.nextInt(locks.size())),
            (long) (100 * Math.pow(250, random.nextDouble())));
      }
      passages.add(PASSAGES_BETWEEN_NAPS);
      LockSupport.parkNanos(1_000_000);
    }
  }

  private static void hold(Lock lock, long nanos) {
    lock.lock();
    try {
      for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
        Thread.onSpinWait();
      }
    } finally {
      lock.unlock();
    }
  }
}
