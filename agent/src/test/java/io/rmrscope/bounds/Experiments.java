package io.rmrscope.bounds;

import io.rmrscope.locks.Guard;
import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/**
 * Runs under the agent. The main thread makes every lock and makes no passage, so the only
 * variables that are local to a process are those that its algorithm declares to be.
 */
public final class Experiments {
  static final int PASSAGES = 12;
  static final long LONG_WAIT_NANOS = 10_000_000;

  private static final long SHORT_WAIT_NANOS = 1_000_000;
  private static final ThreadMXBean CPU = ManagementFactory.getThreadMXBean();

  private static int turn;

  private Experiments() {}

  interface Task {
    void run() throws InterruptedException;
  }

  public static void main(String[] args) throws InterruptedException, ReflectiveOperationException {
    for (String name : Locks.names()) {
      contend(Sites.oneOf4(name), 1, PASSAGES);
      contend(Sites.oneOf1024(name), 1, PASSAGES);
      contend(Sites.eightOf8(name), 8, contendedPassages(name));
      spinBehindHolder(Sites.rehearsal(name), SHORT_WAIT_NANOS); // Links the code that waits.
      spinBehindHolder(Sites.longWait(name), longWaitNanos(name));
      lockAlone(Sites.lockAlone(name));
      waitWithTimeout(Sites.timedWait(name));
      System.gc(); // Finished locks give up their room in the agent's tables.
    }
    String tree = "yang-anderson";
    for (Mutex mutex :
        List.of(
            Sites.oneOf2(tree),
            Sites.oneOf8(tree),
            Sites.oneOf16(tree),
            Sites.oneOf32(tree),
            Sites.oneOf64(tree))) {
      contend(mutex, 1, PASSAGES);
    }
    contend(Sites.twoOf2(tree), 2, 40 * PASSAGES);
    for (String name : Claim.ADAPTIVE) {
      contend(Sites.twoOf1024(name), 2, 10 * PASSAGES);
      contend(Sites.eightOf1024(name), 8, PASSAGES);
      System.gc();
    }
    for (String name : Claim.CONSTANT) {
      contend(Sites.allOf64(name), 64, 3);
    }
    linkLate(Sites.lateLink());
    takeTurns(Sites.guardAlone(), 1);
    takeTurns(Sites.guardInTurns(), 8);
  }

  /** The tightest bounds get the most tries. */
  static int contendedPassages(String name) {
    return name.equals("mcs") || name.equals("chen-huang") ? 2_000 : 50;
  }

  /** Process 0 stays inside until the others have queued up one by one. Then all run freely. */
  static void contend(Mutex mutex, int threads, int passages) throws InterruptedException {
    CountDownLatch queued = new CountDownLatch(threads == 1 ? 0 : 1);
    List<Thread> all = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int p = i;
      Thread thread =
          start(
              () -> {
                for (int passage = 0; passage < passages; passage++) {
                  mutex.enter(p);
                  queued.await();
                  mutex.exit(p);
                }
              });
      all.add(thread);
      until(() -> isAsleep(thread) || !thread.isAlive());
    }
    queued.countDown();
    joinAll(all);
  }

  /**
   * The worst schedule of {@code mcs}. Process 1 waits behind process 0, and then leaves while
   * process 2 has taken the tail and has not yet linked itself.
   */
  private static void linkLate(Mutex mcs)
      throws InterruptedException, ReflectiveOperationException {
    CountDownLatch queued = new CountDownLatch(1);
    CountDownLatch inside = new CountDownLatch(1);
    Thread first = holdUntil(queued, () -> mcs.enter(0), () -> mcs.exit(0));
    Thread second =
        start(
            () -> {
              mcs.enter(1);
              inside.countDown();
              mcs.exit(1);
            });
    until(() -> isAsleep(second));
    SlowSuccessor third = new SlowSuccessor(mcs, 2);
    third.takeTail();
    queued.countDown();
    inside.await();
    until(() -> isAsleep(second) || !second.isAlive());
    third.link();
    joinAll(List.of(first, second));
  }

  /** For {@code tas}, first runs a short wait, and makes the long one much longer than that was. */
  private static long longWaitNanos(String name) throws InterruptedException {
    long shortWait =
        name.equals("tas") ? spinBehindHolder(Sites.shortWait(name), SHORT_WAIT_NANOS) : 0;
    return Math.max(LONG_WAIT_NANOS, 20 * shortWait);
  }

  /** Keeps one waiter spinning for at least {@code nanos} of its CPU time, and returns how long. */
  static long spinBehindHolder(Mutex mutex, long nanos) throws InterruptedException {
    Task passage =
        () -> {
          mutex.enter(1);
          mutex.exit(1);
        };
    return spinBehind(() -> mutex.enter(0), () -> mutex.exit(0), passage, nanos);
  }

  /** The same for any {@code wait}, which another thread causes and then ends. */
  static long spinBehind(Task cause, Task end, Task wait, long nanos) throws InterruptedException {
    CountDownLatch spun = new CountDownLatch(1);
    Thread holder = holdUntil(spun, cause, end);
    Thread waiter = start(wait);
    until(() -> CPU.getThreadCpuTime(waiter.getId()) >= nanos);
    long used = CPU.getThreadCpuTime(waiter.getId());
    spun.countDown();
    joinAll(List.of(holder, waiter));
    return used;
  }

  private static void lockAlone(Lock lock) throws InterruptedException {
    repeatOn(
        1,
        p -> {
          lock.lock();
          try {
            turn++;
          } finally {
            lock.unlock();
          }
        });
  }

  /** One plain passage, and one timed acquire that has to wait for it. */
  private static void waitWithTimeout(Lock lock) throws InterruptedException {
    CountDownLatch queued = new CountDownLatch(1);
    Thread holder = holdUntil(queued, lock::lock, lock::unlock);
    Thread waiter =
        start(
            () -> {
              if (lock.tryLock(1, TimeUnit.HOURS)) {
                lock.unlock();
              }
            });
    until(() -> isAsleep(waiter));
    queued.countDown();
    joinAll(List.of(holder, waiter));
  }

  private static void takeTurns(Guard guard, int threads) throws InterruptedException {
    turn = 0;
    repeatOn(threads, p -> guard.run(p, () -> turn % threads == p, () -> turn++));
  }

  static void repeatOn(int threads, IntConsumer passage) throws InterruptedException {
    List<Thread> all = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int p = i;
      all.add(
          start(
              () -> {
                for (int n = 0; n < PASSAGES; n++) {
                  passage.accept(p);
                }
              }));
    }
    joinAll(all);
  }

  private static Thread holdUntil(CountDownLatch signal, Task acquire, Task release)
      throws InterruptedException {
    CountDownLatch held = new CountDownLatch(1);
    Thread holder =
        start(
            () -> {
              acquire.run();
              held.countDown();
              signal.await();
              release.run();
            });
    held.await();
    return holder;
  }

  private static Thread start(Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (InterruptedException | RuntimeException e) {
                e.printStackTrace();
                System.exit(1);
              }
            });
    thread.start();
    return thread;
  }

  private static void joinAll(List<Thread> threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private static boolean isAsleep(Thread thread) {
    return thread.getState() == Thread.State.WAITING
        || thread.getState() == Thread.State.TIMED_WAITING;
  }

  private static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      LockSupport.parkNanos(100_000);
    }
  }
}
