package io.rmrscope.counting.app;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Loads that a sample must not be scaled up over. Prints the nanoseconds that it ran for. */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class Uneven {
  public static final int SLOW = 40;
  public static final int SLOW_MILLIS = 5;
  public static final int FAST = 3_000_000;
  public static final int WALKS = 20;

  static final Lock slowFirst = new ReentrantLock();
  static final Lock fastFirst = new ReentrantLock();
  static final Lock walking = new Walking();

  private Uneven() {}

  public static void main(String[] args) throws Exception {
    long start = System.nanoTime();
    slow(slowFirst);
    Threads.pass(slowFirst, FAST);
    Threads.pass(fastFirst, FAST);
    slow(fastFirst);
    System.out.println(System.nanoTime() - start);
    Threads.pass(walking, WALKS);
  }

  private static void slow(Lock lock) throws InterruptedException {
    for (int i = 0; i < SLOW; i++) {
      lock.lock();
      Thread.sleep(SLOW_MILLIS);
      lock.unlock();
    }
  }

  /** Each acquire goes along a long queue, as the JDK's do after a timeout in a crowd. */
  private static final class Walking implements BareLock {
    private Link first;

    Walking() {
      for (int i = 0; i < 200_000; i++) {
        Link link = new Link();
        link.next = first;
        first = link;
      }
    }

    @Override
    public boolean tryLock() {
      Link link = first;
      while (link != null) {
        link = link.next;
      }
      return true;
    }

    @Override
    public void unlock() {}

    private static final class Link {
      Link next;
    }
  }
}
