package io.rmrscope.samples.demo;

import io.rmrscope.samples.Threads;
import java.util.concurrent.locks.ReentrantLock;

/**
 * False sharing: one thread has the even shards and another the odd ones, so neither ever waits.
 * The shards' locks were made one after another, and neighbours share a cache line.
 */
final class Shards {
  private static final int THREADS = 2;
  private static final int SHARDS = 16;
  private static final int STEPS = 20;

  private final ReentrantLock[] locks = new ReentrantLock[SHARDS];

  private Shards() {
    for (int shard = 0; shard < SHARDS; shard++) {
      locks[shard] = new ReentrantLock();
    }
  }

  /** Takes the seconds to run. */
  public static void main(String[] args) throws Exception {
    Deadline deadline = Deadline.in(args[0]);
    Shards shards = new Shards();
    Threads.together(THREADS, thread -> shards.work(thread, deadline));
  }

  private long work(int thread, Deadline deadline) {
    long state = thread + 1L;
    while (!deadline.passed()) {
      for (int shard = thread; shard < SHARDS; shard += THREADS) {
        state = Arithmetic.steps(update(locks[shard], state), STEPS);
      }
    }
    return state;
  }

  private static long update(ReentrantLock lock, long state) {
    lock.lock();
    try {
      return state + 1;
    } finally {
      lock.unlock();
    }
  }
}
