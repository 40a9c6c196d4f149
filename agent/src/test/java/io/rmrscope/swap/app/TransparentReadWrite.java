package io.rmrscope.swap.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** As {@link Transparent}, for read-write locks. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop", "ThreadPriorityCheck"}) // A fixed script.
public final class TransparentReadWrite {
  private final Open lock;
  private final Condition ready;

  /** Shows the protected methods. It is swapped only by a pattern that names it. */
  public static final class Open extends ReentrantReadWriteLock {
    private static final long serialVersionUID = 1;

    Open(boolean fair) {
      super(fair);
    }

    Object threads() {
      Thread owner = getOwner();
      return Arrays.asList(
          owner == null ? null : owner.getName(),
          names(getQueuedThreads()),
          names(getQueuedReaderThreads()),
          names(getQueuedWriterThreads()));
    }

    private static Object names(Collection<Thread> threads) {
      return threads.stream().map(Thread::getName).sorted().toList();
    }
  }

  private TransparentReadWrite(boolean fair) {
    lock = new Open(fair);
    ready = lock.writeLock().newCondition();
  }

  public static void main(String[] args) throws Exception {
    new TransparentReadWrite(false).inspect();
    new TransparentReadWrite(true).inspect();
  }

  private void inspect() throws Exception {
    show("new");
    Lock read = lock.readLock();
    print(outcome(read::newCondition), outcome(() -> unlock(read)));
    print(outcome(() -> lock.hasWaiters(ready)), outcome(() -> lock.hasQueuedThread(null)));
    lock.readLock().lock();
    Thread writer = queued("writer", lock.writeLock());
    Thread reader = queued("reader", lock.readLock());
    lock.readLock().lockInterruptibly();
    print(lock.writeLock().tryLock(), lock.readLock().tryLock(1, MILLISECONDS));
    show("read");
    while (lock.getReadHoldCount() > 0) {
      lock.readLock().unlock();
    }
    writer.join();
    reader.join();
    lock.writeLock().lock();
    lock.writeLock().lockInterruptibly();
    print(ready.await(1, MILLISECONDS), lock.getWaitQueueLength(ready), lock.readLock().tryLock());
    show("written");
    serialize();
    lock.writeLock().unlock();
    lock.writeLock().unlock();
    show("downgraded");
    lock.readLock().unlock();
  }

  @SuppressWarnings("BanSerializableRead") // It reads what it has just written.
  private void serialize() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(new Object[] {ready, lock});
    }
    Object[] copies =
        (Object[])
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    print(bytes.size());
    Copies.inspect((Open) copies[1], (Condition) copies[0]);
  }

  /** A deserialized lock is a plain one, and is named after this class. */
  private static final class Copies {
    static void inspect(Open copy, Condition condition) {
      print(
          copy.isFair(),
          copy.writeLock().tryLock(),
          copy.isWriteLocked(),
          copy.hasWaiters(condition));
    }
  }

  private Thread queued(String name, Lock side) {
    Thread thread =
        new Thread(
            new FutureTask<>(() -> side.tryLock(60_000, MILLISECONDS) && unlock(side)), name);
    thread.start();
    while (!lock.hasQueuedThread(thread)) {
      Thread.yield();
    }
    return thread;
  }

  private static boolean unlock(Lock side) {
    side.unlock();
    return true;
  }

  private void show(String when) {
    print(when, described(lock), described(lock.readLock()), described(lock.writeLock()));
    print(lock.isFair(), lock.isWriteLocked(), lock.isWriteLockedByCurrentThread(), lock.threads());
    print(lock.getReadLockCount(), lock.getReadHoldCount(), lock.getWriteHoldCount());
    print(lock.writeLock().isHeldByCurrentThread(), lock.writeLock().getHoldCount());
    print(lock.hasQueuedThreads(), lock.getQueueLength());
  }

  private static String described(Object object) {
    return object.toString().replace(Integer.toHexString(object.hashCode()), "HASH");
  }

  private static Object outcome(Callable<?> call) {
    try {
      return call.call();
    } catch (Exception e) {
      return e.getClass();
    }
  }

  private static void print(Object... values) {
    System.out.println(Arrays.toString(values));
  }
}
