package com.acme.incidents;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * On JDK 21 with two carriers: the lock is handed to a virtual thread that has no carrier to run
 * on, because both are pinned by threads that wait for the same lock inside a monitor.
 */
@SuppressWarnings("LockNotBeforeTry") // The waiters never get it.
public final class PinnedCarriers {
  private static final Lock spans = new ReentrantLock();

  private PinnedCarriers() {}

  public static void main(String[] args) throws Exception {
    spans.lock();
    Crew.asleep(Crew.start("unmounted", 1, () -> spans.lock()));
    Crew.asleep(Crew.start("pinned", 2, PinnedCarriers::pinned));
    spans.unlock();
    Crew.ready();
  }

  private static void pinned() {
    synchronized (Thread.currentThread()) {
      spans.lock();
    }
  }
}
