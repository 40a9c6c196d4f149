package com.acme;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An ordinary test, which knows nothing of the agent. Its holds are long, so that threads queue. */
class QueueLockTest {
  private final QueueLock lock = new QueueLock();
  private int count;

  @Test
  void losesNoUpdate() throws InterruptedException {
    List<Thread> threads = Stream.generate(() -> new Thread(this::add)).limit(4).toList();
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    assertEquals(400, count);
  }

  private void add() {
    for (int i = 0; i < 100; i++) {
      lock.lock();
      try {
        int seen = count;
        LockSupport.parkNanos(200_000);
        count = seen + 1;
      } finally {
        lock.unlock();
      }
    }
  }
}
