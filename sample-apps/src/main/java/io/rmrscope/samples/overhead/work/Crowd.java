package io.rmrscope.samples.overhead.work;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * A service of 200 threads with deep stacks. It is idle, or its threads fight for ten locks and ten
 * monitors, and compute while they hold them.
 */
public final class Crowd {
  private static final int THREADS = 200;
  private static final int LOCKS = 10;
  private static final int DEPTH = 80;
  private static final long HOLD_NANOS = 200_000;

  private static final List<Lock> locks =
      Stream.<Lock>generate(ReentrantLock::new).limit(LOCKS).toList();
  private static final List<Object> monitors = Stream.generate(Object::new).limit(LOCKS).toList();

  private Crowd() {}

  /**
   * Takes {@code idle} or {@code contended}, and the milliseconds to warm up and then to measure.
   * Prints the percentage of a CPU that the agent's watcher took, and the JVM's uptime in
   * milliseconds as the measurement began.
   */
  public static void main(String[] args) throws InterruptedException {
    boolean contended = args[0].equals("contended");
    for (int i = 0; i < THREADS; i++) {
      SplittableRandom random = new SplittableRandom(i);
      Thread thread = new Thread(() -> descend(DEPTH, contended, random));
      thread.setDaemon(true);
      thread.start();
    }
    Thread.sleep(Long.parseLong(args[1]));
    long uptime = ManagementFactory.getRuntimeMXBean().getUptime();
    long start = System.nanoTime();
    long cpu = watcherNanos();
    Thread.sleep(Long.parseLong(args[2]));
    double share = (double) (watcherNanos() - cpu) / (double) (System.nanoTime() - start);
    System.out.println(100 * share + " " + uptime);
  }

  private static long watcherNanos() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
      if (thread != null && thread.getThreadName().equals("rmrscope-watcher")) {
        return threads.getThreadCpuTime(thread.getThreadId());
      }
    }
    throw new IllegalStateException("the agent has no watcher");
  }

  private static void descend(int depth, boolean contended, SplittableRandom random) {
    if (depth > 0) {
      descend(depth - 1, contended, random);
    }
    while (!Thread.interrupted()) {
      if (!contended) {
        LockSupport.park();
      } else if (random.nextBoolean()) {
        underLock(locks.get(random.nextInt(LOCKS)));
      } else {
        synchronized (monitors.get(random.nextInt(LOCKS))) {
          compute();
        }
      }
    }
  }

  private static void underLock(Lock lock) {
    lock.lock();
    try {
      compute();
    } finally {
      lock.unlock();
    }
  }

  private static void compute() {
    for (long start = System.nanoTime(); System.nanoTime() - start < HOLD_NANOS; ) {
      Thread.onSpinWait();
    }
  }
}
