package com.acme.incidents;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** Each kind of hang at once, beside waits that are none. It prints "ready" once all are set. */
@SuppressWarnings("LockNotBeforeTry") // Most of these are never released.
public final class Hangs {
  public static final int BYSTANDERS = 4;

  private static final Lock appender = new ReentrantLock();
  private static final Object stream = new Object();
  private static final Object left = new Object();
  private static final Object right = new Object();
  private static final Object outer = new Object();
  private static final Object inner = new Object();
  private static final ReentrantReadWriteLock upgraded = new ReentrantReadWriteLock();
  private static final StampedLock reentered = new StampedLock();
  private static final Lock forgotten = new ReentrantLock();
  private static final Lock held = new ReentrantLock();
  private static final Lock behindHeld = new ReentrantLock();
  private static final Lock refusing = new ReentrantLock();
  private static final Semaphore leaked = new Semaphore(2);
  private static final Lock timedFirst = new ReentrantLock();
  private static final Lock timedSecond = new ReentrantLock();

  private static final Lock moving = new ReentrantLock(true);
  private static final Lock barged = new ReentrantLock();
  private static final Object movingMonitor = new Object();
  private static final Semaphore work = new Semaphore(0);
  private static final Semaphore items = new Semaphore(0);
  private static final Semaphore spaces = new Semaphore(1);
  private static final Lock buffer = new ReentrantLock();
  private static final BlockingQueue<String> tasks = new LinkedBlockingQueue<>();

  /** Kept, as an application would keep a thread that it started. */
  private static Thread ended;

  private Hangs() {}

  public static void main(String[] args) throws Exception {
    deadlocks();
    deadlockAfterQueueing();
    stuck();
    noHangs();
    Crew.ready();
  }

  private static void deadlocks() throws InterruptedException {
    CountDownLatch all = new CountDownLatch(5);
    Crew.start("logger", () -> log(all));
    Crew.start("printer", () -> print(all));
    Crew.start("left-first", () -> leftThenRight(all));
    Crew.start("right-first", () -> rightThenLeft(all));
    Crew.meet(all);
    Crew.asleep(Crew.start("request", BYSTANDERS, () -> appender.lock()));
    Crew.asleep(List.of(Crew.start("miss", Hangs::upgrade), Crew.start("twice", Hangs::reenter)));
    while (!upgraded.hasQueuedThreads()) {
      Thread.sleep(1); // It may only have been blocked on a class loader.
    }
    Crew.asleep(Crew.start("reader", BYSTANDERS, () -> upgraded.readLock().lock()));
  }

  private static void log(CountDownLatch all) throws InterruptedException {
    appender.lock();
    Crew.meet(all);
    synchronized (stream) {
      appender.unlock();
    }
  }

  private static void print(CountDownLatch all) throws InterruptedException {
    synchronized (stream) {
      Crew.meet(all);
      appender.lock();
    }
  }

  private static void leftThenRight(CountDownLatch all) throws InterruptedException {
    synchronized (left) {
      Crew.meet(all);
      synchronized (right) {
        Thread.onSpinWait();
      }
    }
  }

  private static void rightThenLeft(CountDownLatch all) throws InterruptedException {
    synchronized (right) {
      Crew.meet(all);
      synchronized (left) {
        Thread.onSpinWait();
      }
    }
  }

  /** One thread goes from waiting for the first monitor straight to waiting for the second. */
  private static void deadlockAfterQueueing() throws InterruptedException {
    CountDownLatch queuedIsIn = new CountDownLatch(1);
    Crew.asleep(List.of(Crew.start("inner-first", () -> innerThenOuter(queuedIsIn))));
    synchronized (outer) {
      Crew.asleep(List.of(Crew.start("queued-first", () -> outerThenInner(queuedIsIn))));
      Thread.sleep(500);
    }
  }

  private static void outerThenInner(CountDownLatch isIn) {
    synchronized (outer) {
      isIn.countDown();
      synchronized (inner) {
        Thread.onSpinWait();
      }
    }
  }

  private static void innerThenOuter(CountDownLatch otherIsIn) throws InterruptedException {
    synchronized (inner) {
      otherIsIn.await();
      synchronized (outer) {
        Thread.onSpinWait();
      }
    }
  }

  private static void upgrade() {
    upgraded.readLock().lock();
    upgraded.writeLock().lock();
  }

  private static void reenter() {
    reentered.writeLock();
    reentered.writeLock();
  }

  private static void stuck() throws InterruptedException {
    ended = Crew.start("careless", () -> forgotten.lock());
    ended.join();
    Crew.asleep(Crew.start("heir", 1, () -> forgotten.lock()));

    Crew.asleep(List.of(Crew.start("reading-a-socket", Hangs::holdForever)));
    Crew.asleep(List.of(Crew.start("middle", Hangs::waitUnderLock)));
    Crew.asleep(Crew.start("last", 1, () -> behindHeld.lock()));
    Crew.start("impatient", BYSTANDERS, Hangs::keepTimingOut);

    Crew.asleep(List.of(Crew.start("leaky", Hangs::leak)));

    CountDownLatch both = new CountDownLatch(3);
    Crew.start("timed-1", () -> timedCycle(timedFirst, both));
    Crew.start("timed-2", () -> timedCycle(timedSecond, both));
    Crew.meet(both);
  }

  private static void holdForever() throws InterruptedException {
    held.lock();
    refusing.lock();
    Crew.forever();
  }

  private static void waitUnderLock() {
    behindHeld.lock();
    held.lock();
  }

  private static void keepTimingOut() throws InterruptedException {
    while (!refusing.tryLock(150, TimeUnit.MILLISECONDS)) {
      Thread.onSpinWait();
    }
  }

  private static void leak() throws InterruptedException {
    for (int request = 0; ; request++) {
      leaked.acquire();
      if (request < 0) {
        leaked.release();
      }
    }
  }

  private static void timedCycle(Lock first, CountDownLatch both) throws InterruptedException {
    first.lock();
    Crew.meet(both);
    boolean unused =
        first == timedFirst
            ? timedSecond.tryLock(1, TimeUnit.DAYS)
            : timedFirst.tryLock(1, TimeUnit.DAYS);
  }

  /** Each of twenty threads waits for seconds on end, but the queues move. */
  private static void noHangs() throws InterruptedException {
    Crew.start("queued", 20, () -> repeat(moving));
    Crew.start("barging", 2, () -> repeat(barged));
    Crew.start("blocked", 8, Hangs::repeatInMonitor);
    Crew.start("consumer", BYSTANDERS, () -> work.acquire());
    Crew.start("worker", BYSTANDERS, () -> tasks.take());
    Crew.asleep(Crew.start("bounded-consumer", BYSTANDERS, Hangs::takeItem));
  }

  /** It releases a lock and a semaphore, but not the one that it waits at. */
  private static void takeItem() throws InterruptedException {
    items.acquire();
    buffer.lock();
    buffer.unlock();
    spaces.release();
  }

  private static void repeat(Lock lock) throws InterruptedException {
    while (true) {
      lock.lock();
      Thread.sleep(200);
      lock.unlock();
    }
  }

  private static void repeatInMonitor() throws InterruptedException {
    while (true) {
      synchronized (movingMonitor) {
        Thread.sleep(200);
      }
      Thread.sleep(50);
    }
  }
}
