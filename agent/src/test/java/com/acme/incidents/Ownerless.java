package com.acme.incidents;

import java.util.List;
import java.util.concurrent.CountDownLatch;

/** Keeps a platform thread out of a monitor for which the JVM names no owner. */
public final class Ownerless {
  /**
   * With this property the owner is a sleeping virtual thread. Without, the waiter is suspended.
   */
  public static final String UNMOUNTED = "unmounted";

  private static final Object monitor = new Object();
  private static final CountDownLatch held = new CountDownLatch(1);

  private Ownerless() {}

  public static void main(String[] args) throws Exception {
    Thread waiter = Crew.start("waiter", Ownerless::enter);
    if (Boolean.getBoolean(UNMOUNTED)) {
      Crew.virtual(Ownerless::holdOnAndOffItsCarrier).start();
    } else {
      synchronized (monitor) {
        holdAsleep(1_000);
        Thread.class.getMethod("suspend").invoke(waiter);
      }
      Thread.sleep(2_000); // A hand-over, as to a thread that waits for a CPU.
      Thread.class.getMethod("resume").invoke(waiter);
    }
    Crew.join(List.of(waiter));
  }

  /** The JVM names the owner only in between its sleeps. */
  private static void holdOnAndOffItsCarrier() {
    synchronized (monitor) {
      for (int round = 0; round < 30; round++) {
        holdAsleep(100);
        for (long start = System.nanoTime(); System.nanoTime() - start < 20_000_000; ) {
          Thread.onSpinWait();
        }
      }
    }
  }

  private static void holdAsleep(long millis) {
    synchronized (monitor) {
      held.countDown();
      try {
        Thread.sleep(millis);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private static void enter() throws InterruptedException {
    held.await();
    long start = System.nanoTime();
    synchronized (monitor) {
      System.out.println("waited monitor " + (System.nanoTime() - start));
    }
  }
}
