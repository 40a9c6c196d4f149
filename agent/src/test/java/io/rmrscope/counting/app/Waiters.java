package io.rmrscope.counting.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.BooleanSupplier;

/**
 * Keeps threads out of a lock of each kind, and prints {@code name least most}: they cannot have
 * waited less than from when all were seen waiting until the release, nor more than their calls
 * took.
 */
@SuppressWarnings("LockNotBeforeTry") // Nothing between the calls throws.
public final class Waiters {
  public static final int THREADS = 3;
  public static final long HELD_MILLIS = 20;

  static final Lock unfair = new ReentrantLock();
  static final Lock fair = new ReentrantLock(true);
  static final Lock subclass = new ReentrantLock() {};
  static final Lock interrupted = new ReentrantLock();
  static final Lock timedOut = new ReentrantLock();
  static final ReentrantReadWriteLock writers = new ReentrantReadWriteLock();
  static final ReentrantReadWriteLock readers = new ReentrantReadWriteLock();
  static final StampedLock stampedWriters = new StampedLock();
  static final StampedLock stampedReaders = new StampedLock();
  static final Lock library = Locks.create("mcs", 2);
  static final Mutex mutex = Locks.mutex("yang-anderson", THREADS + 1);
  static final Lock wrapper = new Wrapper();
  static final Lock onSynchronizer = new OnSynchronizer();
  static final Lock onCondition = new OnCondition();
  static final Spinning spinning = new Spinning();
  static final Spinning silent = new Silent();
  static final Spinning polling = new Polling();
  static final Lock signalled = new ReentrantLock();
  static final Lock signalledLibrary = Locks.create("mcs", THREADS + 1);
  static final Lock idle = new ReentrantLock();
  static final Lock neverReleased = new ReentrantLock();
  static final Lock neverReleasedLibrary = Locks.create("mcs", THREADS + 1);

  private static ThreadFactory factory = Thread::new;

  private final List<Thread> threads = new ArrayList<>();
  private final AtomicLong most = new AtomicLong();

  private Waiters() {}

  public static void main(String[] args) throws Exception {
    if (Boolean.getBoolean("virtual")) {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      factory =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } else {
      // More of these than there are carriers would never all run.
      spin("spinning", spinning);
      spin("silent", silent);
      spin("polling", polling);
    }
    keepOut("unfair", unfair, unfair);
    keepOut("fair", fair, fair);
    keepOut("subclass", subclass, subclass);
    keepOut("writers", writers.readLock(), writers.writeLock());
    keepOut("readers", readers.writeLock(), readers.readLock());
    keepOut("stampedWriters", stampedWriters.asReadLock(), stampedWriters.asWriteLock());
    keepOut("stampedReaders", stampedReaders.asWriteLock(), stampedReaders.asReadLock());
    keepOut("library", library, library);
    keepOut("wrapper", wrapper, wrapper);
    keepOut("onSynchronizer", onSynchronizer, onSynchronizer);
    keepOut("onCondition", onCondition, onCondition);
    keepOutOfMutex();
    interrupt();
    timeOut();
    signal("signalled", signalled);
    signal("signalledLibrary", signalledLibrary);
    waitForNoLock();
    wakeAnIdleWorker();
    for (Lock lock : List.of(neverReleased, neverReleasedLibrary)) {
      lock.lock();
      new Waiters().start(lock::lock).hold();
    }
  }

  private static void keepOut(String name, Lock held, Lock wanted) throws Exception {
    held.lock();
    Waiters waiters = new Waiters().start(() -> waitForIt(wanted));
    long least = waiters.hold();
    held.unlock();
    waiters.print(name, least);
  }

  private static void waitForIt(Lock lock) {
    Threads.pass(lock, 1);
  }

  private static void spin(String name, Spinning lock) throws Exception {
    lock.lock();
    Waiters waiters = new Waiters().start(() -> waitForIt(lock));
    long least = holdOnce(() -> lock.spinners.get() == THREADS);
    lock.unlock();
    waiters.print(name, least);
  }

  private static void keepOutOfMutex() throws Exception {
    AtomicInteger processes = new AtomicInteger(1);
    mutex.enter(0);
    Waiters waiters =
        new Waiters()
            .start(
                () -> {
                  int p = processes.getAndIncrement();
                  mutex.enter(p);
                  mutex.exit(p);
                });
    long least = waiters.hold();
    mutex.exit(0);
    waiters.print("mutex", least);
  }

  private static void interrupt() throws Exception {
    interrupted.lock();
    Waiters waiters =
        new Waiters()
            .start(
                () -> Threads.expect(InterruptedException.class, interrupted::lockInterruptibly));
    long least = waiters.hold();
    waiters.threads.forEach(Thread::interrupt);
    waiters.print("interrupted", least);
    interrupted.unlock();
  }

  /** A timeout runs from just before the wait, so half of it is a safe least. */
  private static void timeOut() throws Exception {
    timedOut.lock();
    new Waiters()
        .start(() -> Threads.check(!timedOut.tryLock(20 * HELD_MILLIS, MILLISECONDS)))
        .print("timedOut", MILLISECONDS.toNanos(THREADS * 10 * HELD_MILLIS));
    timedOut.unlock();
  }

  /** The threads sleep for long before the signal, and that is no waiting. */
  private static void signal(String name, Lock lock) throws Exception {
    Condition condition = lock.newCondition();
    Waiters waiters = new Waiters();
    for (int i = 0; i < THREADS; i++) {
      waiters.startOne(() -> await(lock, condition));
      waiters.hold();
    }
    lock.lock();
    long start = System.nanoTime();
    condition.signalAll();
    long least = holdOnce(() -> true);
    lock.unlock();
    waiters.join();
    System.out.println(name + " " + least + " " + THREADS * (System.nanoTime() - start));
  }

  @SuppressWarnings("WaitNotInLoop") // These conditions do not wake by themselves.
  private static void await(Lock lock, Condition condition) {
    lock.lock();
    condition.awaitUninterruptibly();
    lock.unlock();
  }

  @SuppressWarnings("WaitNotInLoop") // It is meant to time out.
  private static void waitForNoLock() throws Exception {
    idle.lock();
    Threads.check(!idle.newCondition().await(HELD_MILLIS, MILLISECONDS));
    idle.unlock();
    Threads.check(!new CountDownLatch(1).await(HELD_MILLIS, MILLISECONDS));
    Threads.check(!new Semaphore(0).tryAcquire(HELD_MILLIS, MILLISECONDS));
  }

  /** An unpark from some other lock's code is no signal. */
  private static void wakeAnIdleWorker() throws Exception {
    Condition work = idle.newCondition();
    Waiters worker = new Waiters();
    worker.startOne(() -> await(idle, work));
    worker.hold();
    Threads.pass(new WakesStranger(worker.threads.get(0)), 1);
  }

  private Waiters start(Threads.Step step) {
    for (int i = 0; i < THREADS; i++) {
      startOne(step);
    }
    return this;
  }

  private void startOne(Threads.Step step) {
    Thread thread =
        factory.newThread(
            () -> {
              long start = System.nanoTime();
              try {
                step.run();
              } catch (Exception e) {
                throw new AssertionError(e);
              }
              most.addAndGet(System.nanoTime() - start);
            });
    thread.setDaemon(true);
    thread.start();
    threads.add(thread);
  }

  private long hold() throws InterruptedException {
    return holdOnce(() -> threads.stream().allMatch(Waiters::sleepsInLock));
  }

  /** Not just any sleep will do: a thread can also park in the agent, to load a class. */
  private static boolean sleepsInLock(Thread thread) {
    String stack = Arrays.toString(thread.getStackTrace());
    return stack.contains("LockSupport.park") && !stack.contains("RmrscopeContention");
  }

  /** Returns the time that the threads have waited at least. */
  private static long holdOnce(BooleanSupplier allWait) throws InterruptedException {
    while (!allWait.getAsBoolean()) {
      Thread.sleep(1);
    }
    long start = System.nanoTime();
    Thread.sleep(HELD_MILLIS);
    return THREADS * (System.nanoTime() - start);
  }

  private void join() throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private void print(String name, long least) throws InterruptedException {
    join();
    System.out.println(name + " " + least + " " + most.get());
  }

  private static final class Wrapper implements BareLock {
    private final Lock delegate = new ReentrantLock();

    @Override
    public void lock() {
      delegate.lock();
    }

    @Override
    public boolean tryLock() {
      return delegate.tryLock();
    }

    @Override
    public void unlock() {
      delegate.unlock();
    }
  }

  private record WakesStranger(Thread stranger) implements BareLock {
    @Override
    public boolean tryLock() {
      return true;
    }

    @Override
    public void unlock() {
      LockSupport.unpark(stranger);
    }
  }

  private static final class OnSynchronizer implements BareLock {
    private final Sync sync = new Sync();

    @Override
    public void lock() {
      sync.acquire(1);
    }

    @Override
    public boolean tryLock() {
      return sync.tryAcquire(1);
    }

    @Override
    public void unlock() {
      sync.release(1);
    }

    @SuppressWarnings("serial") // Never serialized.
    private static final class Sync extends AbstractQueuedSynchronizer {
      @Override
      protected boolean tryAcquire(int unused) {
        return compareAndSetState(0, 1);
      }

      @Override
      protected boolean tryRelease(int unused) {
        setState(0);
        return true;
      }
    }
  }

  private static final class OnCondition implements BareLock {
    private final Lock guard = new ReentrantLock();
    private final Condition free = guard.newCondition();
    private boolean taken;

    @Override
    public void lock() {
      guard.lock();
      while (taken) {
        free.awaitUninterruptibly();
      }
      taken = true;
      guard.unlock();
    }

    @Override
    public boolean tryLock() {
      throw new UnsupportedOperationException();
    }

    @Override
    public void unlock() {
      guard.lock();
      taken = false;
      free.signal();
      guard.unlock();
    }
  }

  /** Its loop makes no call that shows that it waits. */
  private static final class Silent extends Spinning {
    @Override
    void pause() {}
  }

  /** Silent too, though it is built on a lock that has a slow path. */
  private static final class Polling extends Spinning {
    private final Lock delegate = new ReentrantLock();

    @Override
    void pause() {}

    @Override
    public boolean tryLock() {
      return delegate.tryLock();
    }

    @Override
    public void unlock() {
      delegate.unlock();
    }
  }

  private static class Spinning implements BareLock {
    final AtomicInteger spinners = new AtomicInteger();
    private final AtomicBoolean taken = new AtomicBoolean();

    void pause() {
      Thread.onSpinWait();
    }

    @Override
    public void lock() {
      for (boolean first = true; !tryLock(); first = false) {
        pause();
        if (first) {
          spinners.incrementAndGet();
        }
      }
    }

    @Override
    public boolean tryLock() {
      return !taken.getAndSet(true);
    }

    @Override
    public void unlock() {
      taken.set(false);
    }
  }
}
