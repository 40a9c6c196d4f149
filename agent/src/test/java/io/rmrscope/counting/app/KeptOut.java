package io.rmrscope.counting.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.rmrscope.locks.Locks;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** Keeps two threads out of each kind of lock. The first gives up, and the second gets in. */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class KeptOut {
  public static final long HELD_MILLIS = 500;

  static final Lock plain = new ReentrantLock();
  static final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
  static final StampedLock stamped = new StampedLock();
  static final Lock library = Locks.create("mcs", 4);
  static final Semaphore semaphore = new Semaphore(1);

  private KeptOut() {}

  public static void main(String[] args) throws Exception {
    Threads.run(
        () -> keepOut(plain),
        () -> keepOut(readWrite.writeLock()),
        () -> keepOut(stamped.asWriteLock()),
        () -> keepOut(library),
        () ->
            keepOut(
                semaphore::acquire,
                () -> semaphore.tryAcquire(50, MILLISECONDS),
                semaphore::release));
  }

  private static void keepOut(Lock lock) throws Exception {
    keepOut(lock::lock, () -> lock.tryLock(50, MILLISECONDS), lock::unlock);
  }

  private static void keepOut(Threads.Step acquire, Callable<Boolean> attempt, Threads.Step release)
      throws Exception {
    acquire.run();
    Threads.run(() -> Threads.check(!attempt.call()));
    Thread patient =
        new Thread(
            () -> {
              try {
                acquire.run();
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            });
    patient.start();
    while (patient.getState() == Thread.State.RUNNABLE) {
      Thread.sleep(1);
    }
    Thread.sleep(HELD_MILLIS);
    release.run();
    patient.join();
  }
}
