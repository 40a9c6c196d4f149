package io.rmrscope.samples.overhead.work;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;

/** Measures the live heap. */
final class Heap {
  private Heap() {}

  /** The pauses let anyone who holds weak references clear up after a collection. */
  static double retainedBytes() throws InterruptedException {
    for (int i = 0; i < 2; i++) {
      System.gc();
      Thread.sleep(150);
    }
    System.gc();
    double bytes = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      MemoryUsage afterCollection = pool.getCollectionUsage();
      if (pool.getType() == MemoryType.HEAP && afterCollection != null) {
        bytes += (double) afterCollection.getUsed();
      }
    }
    return bytes;
  }
}
