package com.acme.incidents;

import io.rmrscope.locks.Locks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/**
 * For each kind of lock, three threads wait while one holder sleeps in {@code quick} and then, for
 * nineteen times as long, in {@code slow}.
 */
@SuppressWarnings("LockNotBeforeTry") // A failure ends the program.
public final class Culprits {
  public static final int WAITERS = 3;
  public static final long QUICK_MILLIS = 100;
  public static final long SLOW_MILLIS = 1900;

  private static final Lock reentrant = new ReentrantLock();
  private static final ReentrantReadWriteLock written = new ReentrantReadWriteLock();
  private static final ReentrantReadWriteLock read = new ReentrantReadWriteLock();
  private static final StampedLock stamped = new StampedLock();
  private static final Semaphore permits = new Semaphore(1);
  private static final Lock library = Locks.create("mcs", 8);
  private static final Lock own = new SleepingLock();
  private static final Object monitor = new Object();
  private static final Lock outer = new ReentrantLock();
  private static final Object inner = new Object();
  private static final Lock template = new ReentrantLock();

  private Culprits() {}

  private interface Hold {
    void around(Crew.Step step) throws Exception;
  }

  public static void main(String[] args) throws Exception {
    Crew.together(
        () -> scene("reentrant", of(reentrant), of(reentrant)),
        () -> scene("writer", of(written.writeLock()), of(written.readLock())),
        Culprits::readers,
        () -> scene("stamped", Culprits::readStamped, of(stamped.asWriteLock())),
        () -> scene("permits", Culprits::withPermit, Culprits::withPermit),
        () -> scene("library", of(library), of(library)),
        () -> scene("own", of(own), of(own)),
        () -> scene("monitor", Culprits::inMonitor, Culprits::inMonitor),
        Culprits::chain,
        Culprits::callback);
  }

  private static void scene(String name, Hold holder, Hold waiter) throws Exception {
    List<Thread> waiters = new ArrayList<>();
    Thread.currentThread().setName(name + "-holder");
    holder.around(
        () -> {
          waiters.addAll(Crew.asleep(Crew.start(name, WAITERS, () -> waiter.around(() -> {}))));
          quick();
          slow();
        });
    Crew.join(waiters);
  }

  /** The first reader is kept in a field of the lock, and the second only in a thread local. */
  private static void readers() throws Exception {
    CountDownLatch reading = new CountDownLatch(2);
    Crew.Step first = () -> of(read.readLock()).around(() -> reader(reading, Culprits::slow));
    Crew.Step second = () -> of(read.readLock()).around(() -> reader(reading, Culprits::alsoSlow));
    List<Thread> readers = List.of(Crew.start("reader-1", first), Crew.start("reader-2", second));
    reading.await();
    of(read.writeLock()).around(() -> {});
    Crew.join(readers);
  }

  private static void reader(CountDownLatch reading, Crew.Step work) throws Exception {
    Crew.meet(reading);
    work.run();
  }

  /** The holder of {@code outer} does nothing but wait for {@code inner}. */
  private static void chain() throws Exception {
    Thread.currentThread().setName("chain-end");
    List<Thread> threads = new ArrayList<>();
    CountDownLatch holdsOuter = new CountDownLatch(1);
    synchronized (inner) {
      List<Thread> middle =
          Crew.start("chain-middle", 1, () -> of(outer).around(() -> enterInner(holdsOuter)));
      holdsOuter.await(); // Being blocked is no proof: it may only be loading a class.
      threads.addAll(Crew.asleep(middle));
      threads.addAll(Crew.asleep(Crew.start("chain", WAITERS, () -> of(outer).around(() -> {}))));
      slow();
    }
    Crew.join(threads);
  }

  private static void enterInner(CountDownLatch holdsOuter) {
    holdsOuter.countDown();
    synchronized (inner) {
      Thread.onSpinWait();
    }
  }

  /** The method that takes the lock only runs what it is given. */
  private static void callback() throws Exception {
    List<Thread> waiters = new ArrayList<>();
    withTemplate(() -> rebuildIndex(waiters));
    Crew.join(waiters);
  }

  private static Void rebuildIndex(List<Thread> waiters) throws InterruptedException {
    waiters.addAll(Crew.asleep(Crew.start("template", WAITERS, () -> withTemplate(() -> null))));
    slow();
    return null;
  }

  private static void withTemplate(Callable<Void> work) throws Exception {
    template.lock();
    try {
      work.call();
    } finally {
      template.unlock();
    }
  }

  private static Hold of(Lock lock) {
    return step -> {
      lock.lock();
      step.run();
      lock.unlock();
    };
  }

  private static void readStamped(Crew.Step step) throws Exception {
    long stamp = stamped.readLock();
    step.run();
    stamped.unlock(stamp);
  }

  private static void withPermit(Crew.Step step) throws Exception {
    permits.acquire();
    step.run();
    permits.release();
  }

  private static void inMonitor(Crew.Step step) throws Exception {
    synchronized (monitor) {
      step.run();
    }
  }

  private static void quick() throws InterruptedException {
    Thread.sleep(QUICK_MILLIS);
  }

  private static void slow() throws InterruptedException {
    Thread.sleep(SLOW_MILLIS);
  }

  private static void alsoSlow() throws InterruptedException {
    Thread.sleep(SLOW_MILLIS);
  }
}
