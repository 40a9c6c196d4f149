package io.rmrscope.swap.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Prints all that a program can learn from its locks, which a swap must not change. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop", "ThreadPriorityCheck"}) // A fixed script.
public final class Transparent {
  public static final int THREADS = 4;
  public static final int PASSAGES = 500;
  public static final int ALONE = 100;

  private final ReentrantLock inspected = new ReentrantLock(true);
  private final ReentrantLock counted = new ReentrantLock();
  private final ReentrantLock alone = new ReentrantLock();
  private final Condition ready = inspected.newCondition();
  private int count;

  private Transparent() {}

  public static void main(String[] args) throws Exception {
    Transparent program = new Transparent();
    program.inspect();
    program.signalInOrder();
    program.serialize();
    program.contend();
    inThread(() -> program.pass(program.alone, ALONE));
  }

  private void inspect() throws Exception {
    show("new");
    print(inspected.getClass(), inspected.isFair(), counted.isFair());
    print(
        outcome(() -> inspected.hasWaiters(ready)), outcome(() -> inspected.hasQueuedThread(null)));
    print(outcome(() -> inspected.hasWaiters(counted.newCondition())));
    print(outcome(() -> ready.await(1, MILLISECONDS)));
    Thread waiter = start(this::awaitReady);
    do {
      Thread.yield();
    } while (awaiting() == 0);
    inspected.lock();
    inspected.lockInterruptibly();
    print(inspected.tryLock(), inspected.tryLock(1, MILLISECONDS));
    print(inspected.hasWaiters(ready), inspected.getWaitQueueLength(ready));
    print(inThread(() -> inspected.tryLock() || inspected.tryLock(1, MILLISECONDS)));
    print(inThread(() -> outcome(this::unlock)), inThread(inspected::getHoldCount));
    Thread queued = start(() -> pass(inspected, 1));
    while (!inspected.hasQueuedThread(queued)) {
      Thread.yield();
    }
    show("held");
    ready.signalAll();
    print(
        inspected.hasWaiters(ready), inspected.hasQueuedThread(waiter), inspected.getQueueLength());
    while (inspected.isHeldByCurrentThread()) {
      inspected.unlock();
    }
    waiter.join();
    queued.join();
    show("released");
  }

  /** A fair lock serves those that it has signalled in turn, and before the signaller. */
  private void signalInOrder() {
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int index = i;
      start(
          () -> {
            inspected.lock();
            ready.await();
            order.add(index);
            return unlock();
          });
      while (awaiting() <= i) {
        Thread.yield();
      }
    }
    inspected.lock();
    ready.signalAll();
    inspected.unlock();
    inspected.lock();
    print("served", order);
    inspected.unlock();
  }

  private int awaiting() {
    inspected.lock();
    int threads = inspected.getWaitQueueLength(ready);
    inspected.unlock();
    return threads;
  }

  private Object awaitReady() throws InterruptedException {
    inspected.lock();
    inspected.lock();
    ready.await();
    print("holds after await", inspected.getHoldCount());
    inspected.unlock();
    return unlock();
  }

  private Object unlock() {
    inspected.unlock();
    return "unlocked";
  }

  @SuppressWarnings("BanSerializableRead") // It reads what it has just written.
  private void serialize() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    inspected.lock();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(new Object[] {ready, inspected});
    }
    inspected.unlock();
    Object[] copies =
        (Object[])
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    print(bytes.size());
    Copies.inspect((ReentrantLock) copies[1], (Condition) copies[0]);
  }

  /** A deserialized lock is a plain one, and is named after this class, which is not swapped. */
  private static final class Copies {
    static void inspect(ReentrantLock copy, Condition condition) {
      print(copy.isFair(), copy.isLocked(), copy.tryLock(), copy.hasWaiters(condition));
    }
  }

  private void contend() throws InterruptedException {
    Thread[] threads = new Thread[THREADS];
    count = 0;
    for (int i = 0; i < THREADS; i++) {
      threads[i] = start(() -> pass(counted, PASSAGES));
    }
    for (Thread thread : threads) {
      thread.join();
    }
    print(count);
  }

  private Object pass(ReentrantLock lock, int times) {
    for (int i = 0; i < times; i++) {
      lock.lock();
      count++;
      lock.unlock();
    }
    return times;
  }

  private void show(String when) {
    print(
        when,
        inspected.toString().replace(Integer.toHexString(inspected.hashCode()), "HASH"),
        inspected.isLocked(),
        inspected.isHeldByCurrentThread(),
        inspected.getHoldCount(),
        inspected.hasQueuedThreads(),
        inspected.getQueueLength());
  }

  private static Object outcome(Callable<?> call) {
    try {
      return call.call();
    } catch (Exception e) {
      return e.getClass();
    }
  }

  private static Thread start(Callable<?> body) {
    Thread thread = new Thread(new FutureTask<>(body));
    thread.start();
    return thread;
  }

  private static Object inThread(Callable<?> body) throws Exception {
    FutureTask<?> task = new FutureTask<>(body);
    new Thread(task).start();
    return task.get();
  }

  private static void print(Object... values) {
    System.out.println(Arrays.toString(values));
  }
}
