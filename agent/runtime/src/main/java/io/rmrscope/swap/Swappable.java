package io.rmrscope.swap;

import io.rmrscope.config.Options;
import io.rmrscope.config.Swap;
import io.rmrscope.probe.SwappedLock;
import io.rmrscope.probe.SwappedReadWriteLock;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The JDK's locks that can be swapped. Their classes load only when one is to be. */
enum Swappable {
  EXCLUSIVE("swap"),
  READ_WRITE("swapReadWrite");

  final String option;

  Swappable(String option) {
    this.option = option;
  }

  List<Swap> swaps(Options options) {
    return this == EXCLUSIVE ? options.swaps() : options.readWriteSwaps();
  }

  Class<?> lockClass() {
    return this == EXCLUSIVE ? ReentrantLock.class : ReentrantReadWriteLock.class;
  }

  Class<?> swappedLockClass() {
    return this == EXCLUSIVE ? SwappedLock.class : SwappedReadWriteLock.class;
  }

  Object newLock() {
    return this == EXCLUSIVE ? new ReentrantLock() : new ReentrantReadWriteLock();
  }

  Object newDelegate(String algorithm, int maxThreads) {
    return this == EXCLUSIVE
        ? SwappedForAlgorithm.newDelegate(algorithm, maxThreads, false)
        : SwappedForReadWrite.newDelegate(algorithm, false);
  }
}
