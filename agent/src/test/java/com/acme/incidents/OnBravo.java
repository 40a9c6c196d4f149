package com.acme.incidents;

import io.rmrscope.locks.Locks;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** One scene of each kind on read-write locks, from the library or for a swap. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // A failure ends the program.
public final class OnBravo {
  public static final int READS = 10;
  public static final int WRITES = 3;
  public static final long HELD_MILLIS = 300;

  private static final boolean SWAP = Boolean.getBoolean("swap");

  static final ReadWriteLock alone = SWAP ? new ReentrantReadWriteLock() : Locks.readWrite("bravo");
  static final ReadWriteLock revoked =
      SWAP ? new ReentrantReadWriteLock() : Locks.readWrite("bravo");
  static final ReadWriteLock signalled =
      SWAP ? new ReentrantReadWriteLock() : Locks.readWrite("bravo");
  static final ReadWriteLock kept = SWAP ? new ReentrantReadWriteLock() : Locks.readWrite("bravo");
  static final ReadWriteLock left = SWAP ? new ReentrantReadWriteLock() : Locks.readWrite("bravo");
  static final ReadWriteLock right = SWAP ? new ReentrantReadWriteLock() : Locks.readWrite("bravo");

  private OnBravo() {}

  public static void main(String[] args) throws Exception {
    Crew.together(OnBravo::passAlone);
    CountDownLatch both = new CountDownLatch(2);
    Crew.start("left-first", () -> readThenWrite(left, right, both));
    Crew.start("right-first", () -> readThenWrite(right, left, both));
    Crew.start("keeper", OnBravo::keepForEver);
    Crew.together(OnBravo::keepOut, OnBravo::signalAndStay);
    Crew.ready();
  }

  private static void passAlone() {
    for (int i = 0; i < READS; i++) {
      alone.readLock().lock();
      alone.readLock().lock();
      alone.readLock().unlock();
      alone.readLock().unlock();
    }
    for (int i = 0; i < WRITES; i++) {
      alone.writeLock().lock();
      alone.writeLock().unlock();
    }
  }

  private static void readThenWrite(ReadWriteLock first, ReadWriteLock second, CountDownLatch both)
      throws Exception {
    first.readLock().lock();
    Crew.meet(both);
    second.writeLock().lock();
  }

  private static void keepForEver() throws InterruptedException {
    kept.readLock().lock();
    Crew.start("kept-out", () -> kept.writeLock().lock());
    Crew.forever();
  }

  /** A writer waits for a reader that only the table shows, and a second reader waits behind it. */
  private static void keepOut() throws Exception {
    revoked.readLock().lock();
    List<Thread> writer =
        Crew.asleep(Crew.start("writer", 1, () -> pass("writer", revoked.writeLock())));
    List<Thread> reader =
        Crew.asleep(Crew.start("reader", 1, () -> pass("reader", revoked.readLock())));
    Thread.sleep(HELD_MILLIS);
    revoked.readLock().unlock();
    Crew.join(writer);
    Crew.join(reader);
  }

  private static void pass(String name, Lock side) {
    long start = System.nanoTime();
    side.lock();
    long waited = System.nanoTime() - start;
    side.unlock();
    System.out.println("waited " + name + " " + waited);
  }

  /** The worker is idle for as long before the signal as it is kept out after it. */
  private static void signalAndStay() throws Exception {
    Condition work = signalled.writeLock().newCondition();
    CountDownLatch inside = new CountDownLatch(1);
    Thread worker =
        Crew.start(
            "worker",
            () -> {
              signalled.writeLock().lock();
              inside.countDown();
              work.await();
              signalled.writeLock().unlock();
            });
    inside.await();
    Crew.asleep(List.of(worker));
    Thread.sleep(HELD_MILLIS);
    long start = System.nanoTime();
    signalled.writeLock().lock();
    work.signal();
    Thread.sleep(HELD_MILLIS);
    signalled.writeLock().unlock();
    worker.join();
    System.out.println("waited signalled " + (System.nanoTime() - start));
  }
}
