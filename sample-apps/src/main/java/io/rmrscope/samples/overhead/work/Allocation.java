package io.rmrscope.samples.overhead.work;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Prints the bytes that a thread allocates for each uncontended passage, once warm. */
public final class Allocation {
  private static final int BATCH = 1_000;

  private Allocation() {}

  /** Takes the milliseconds to warm up for, and then to measure for. */
  public static void main(String[] args) throws InterruptedException {
    long nanos = Long.parseLong(args[0]) * 1_000_000;
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    Guarded data = new Guarded();
    pass(data, nanos);
    long before = threads.getCurrentThreadAllocatedBytes();
    long passages = pass(data, nanos);
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    System.out.println((double) bytes / passages);
  }

  private static long pass(Guarded data, long nanos) throws InterruptedException {
    long start = System.nanoTime();
    long passages = 0;
    do {
      for (int i = 0; i < BATCH; i++) {
        Idiom.LOCK.pass(data, 1);
      }
      passages += BATCH;
    } while (System.nanoTime() - start < nanos);
    return passages;
  }
}
