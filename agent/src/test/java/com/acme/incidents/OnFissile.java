package com.acme.incidents;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.rmrscope.locks.Locks;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** One scene of each kind on {@code fissile}, with locks from the library or for a swap. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // A failure ends the program.
public final class OnFissile {
  public static final int PASSAGES = 10;
  public static final long HELD_MILLIS = 300;

  private static final boolean SWAP = Boolean.getBoolean("swap");

  static final Lock alone = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);
  static final Lock slow = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);
  static final Lock signalled = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);
  static final Lock kept = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);
  static final Lock left = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);
  static final Lock right = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);
  static final Lock forgotten = SWAP ? new ReentrantLock() : Locks.create("fissile", 1);

  private OnFissile() {}

  public static void main(String[] args) throws Exception {
    Crew.together(OnFissile::passAlone);
    CountDownLatch both = new CountDownLatch(2);
    Crew.start("left-first", () -> takeBoth(left, right, both));
    Crew.start("right-first", () -> takeBoth(right, left, both));
    Crew.start("forgetful", forgotten::lock).join();
    Crew.start("hopeful", forgotten::lock);
    Crew.start("keeper", OnFissile::keepForEver);
    Crew.together(OnFissile::keepOut, OnFissile::signalAndStay);
    Crew.ready();
  }

  private static void passAlone() {
    for (int i = 0; i < PASSAGES; i++) {
      alone.lock();
      alone.lock();
      alone.unlock();
      alone.unlock();
    }
  }

  private static void takeBoth(Lock first, Lock second, CountDownLatch both) throws Exception {
    first.lock();
    Crew.meet(both);
    second.lock();
  }

  private static void keepForEver() throws InterruptedException {
    kept.lock();
    Crew.start("kept-out", kept::lock);
    Crew.forever();
  }

  /** One waiter gives up, and two get in: the head of the queue and one behind it. */
  private static void keepOut() throws Exception {
    AtomicLong waited = new AtomicLong();
    slow.lock();
    Crew.together(() -> timed(waited, () -> slow.tryLock(1, MILLISECONDS)));
    Crew.Step passage =
        () -> {
          timed(waited, slow::lock);
          slow.unlock();
        };
    List<Thread> waiters = Crew.asleep(Crew.start("patient", 2, passage));
    Thread.sleep(HELD_MILLIS);
    slow.unlock();
    Crew.join(waiters);
    System.out.println("waited slow " + waited);
  }

  /** The worker is idle for as long before the signal as it is kept out after it. */
  private static void signalAndStay() throws Exception {
    Condition work = signalled.newCondition();
    CountDownLatch inside = new CountDownLatch(1);
    Thread worker =
        Crew.start(
            "worker",
            () -> {
              signalled.lock();
              inside.countDown();
              work.await();
              signalled.unlock();
            });
    inside.await();
    Crew.asleep(List.of(worker));
    Thread.sleep(HELD_MILLIS);
    AtomicLong waited = new AtomicLong();
    timed(
        waited,
        () -> {
          signalled.lock();
          work.signal();
          Thread.sleep(HELD_MILLIS);
          signalled.unlock();
          worker.join();
        });
    System.out.println("waited signalled " + waited);
  }

  private static void timed(AtomicLong total, Crew.Step step) throws Exception {
    long start = System.nanoTime();
    step.run();
    total.addAndGet(System.nanoTime() - start);
  }
}
