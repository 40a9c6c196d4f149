package io.rmrscope.swap.app;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Uses locks in every way at once, under interrupts, and fails if one breaks its contract. It
 * prints how many passages it made of {@code mixed} and of {@code alone}.
 */
public final class Alternating {
  private static final int CALLERS = 12;
  private static final int PAIRS = 4;
  private static final int CAPACITY = 2;

  private final ReentrantLock alone = new ReentrantLock();
  private final ReentrantLock mixed = new ReentrantLock();
  private final ReentrantLock buffer = new ReentrantLock();
  private final Condition notFull = buffer.newCondition();
  private final Condition notEmpty = buffer.newCondition();

  private final LongAdder passages = new LongAdder();
  private final List<FutureTask<?>> tasks = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final ThreadFactory factory = factory();

  private volatile boolean running = true;
  private long guarded;
  private int items;

  private Alternating() {}

  /** A line of input ends the crowd, and another the lone thread. */
  public static void main(String[] args) throws Exception {
    Alternating program = new Alternating();
    program.crowd();
    program.running = true;
    FutureTask<Long> lone = program.start(program::passAlone);
    check(System.in.read() >= 0, "no input");
    program.running = false;
    System.out.println(program.passages + " " + lone.get());
  }

  private void crowd() throws Exception {
    for (int i = 0; i < CALLERS; i++) {
      tasks.add(start(this::call));
    }
    for (int i = 0; i < PAIRS; i++) {
      tasks.add(start(() -> move(1, notFull, notEmpty)));
      tasks.add(start(() -> move(-1, notEmpty, notFull)));
    }
    while (System.in.available() == 0) {
      threads.get(ThreadLocalRandom.current().nextInt(threads.size())).interrupt();
      LockSupport.parkNanos(500_000);
    }
    long moved = 0;
    check(System.in.read() >= 0, "no input");
    running = false;
    buffer.lock();
    try {
      notFull.signalAll();
      notEmpty.signalAll();
    } finally {
      buffer.unlock();
    }
    for (FutureTask<?> task : tasks) {
      moved += (Long) task.get();
    }
    check(guarded == passages.sum(), "an update was lost");
    check(moved == items, "an item was lost");
  }

  private long call() {
    while (running) {
      try {
        if (acquireSomehow()) {
          try {
            long seen = guarded;
            check(mixed.tryLock() && mixed.getHoldCount() == 2, "reentry");
            mixed.unlock();
            if (seen % 64 == 0) {
              LockSupport.parkNanos(50_000);
            }
            guarded = seen + 1;
            passages.increment();
          } finally {
            mixed.unlock();
          }
        }
      } catch (InterruptedException e) {
        check(!mixed.isHeldByCurrentThread(), "held after an interrupt");
      }
      LockSupport.parkNanos(20_000); // Or virtual threads would never give up their carriers.
    }
    return 0;
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller unlocks.
  private boolean acquireSomehow() throws InterruptedException {
    switch (ThreadLocalRandom.current().nextInt(4)) {
      case 0 -> mixed.lock();
      case 1 -> mixed.lockInterruptibly();
      case 2 -> {
        return mixed.tryLock(100, MICROSECONDS);
      }
      default -> {
        return mixed.tryLock();
      }
    }
    return true;
  }

  /** Adds {@code step} to the items again and again, and returns the sum. */
  private long move(int step, Condition possible, Condition done) {
    long sum = 0;
    while (running) {
      buffer.lock();
      try {
        sum += moveOnce(step, possible, done);
      } finally {
        buffer.unlock();
      }
    }
    return sum;
  }

  private int moveOnce(int step, Condition possible, Condition done) {
    buffer.lock();
    try {
      while (running && (items + step < 0 || items + step > CAPACITY)) {
        try {
          switch (ThreadLocalRandom.current().nextInt(3)) {
            case 0 -> possible.await();
            case 1 -> possible.awaitUninterruptibly();
            default -> possible.await(200, MICROSECONDS);
          }
        } catch (InterruptedException e) {
          check(buffer.isHeldByCurrentThread(), "not held after an interrupt");
        }
        check(buffer.getHoldCount() == 2, "holds after an await");
      }
      int moved = running ? step : 0;
      items += moved;
      done.signal();
      return moved;
    } finally {
      buffer.unlock();
    }
  }

  private long passAlone() {
    long count = 0;
    while (running) {
      alone.lock();
      try {
        count++;
      } finally {
        alone.unlock();
      }
    }
    return count;
  }

  private FutureTask<Long> start(Callable<Long> body) {
    FutureTask<Long> task = new FutureTask<>(body);
    Thread thread = factory.newThread(task);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
    return task;
  }

  /** Every other thread is virtual, where the JDK has those. */
  private ThreadFactory factory() {
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      ThreadFactory virtual =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
      return task -> threads.size() % 2 == 0 ? new Thread(task) : virtual.newThread(task);
    } catch (ReflectiveOperationException onJdk17) {
      return Thread::new;
    }
  }

  private static void check(boolean holds, String what) {
    if (!holds) {
      throw new AssertionError(what);
    }
  }
}
