package io.rmrscope.counting.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** Has threads parked on its locks before a test attaches. They are virtual where they can be. */
@SuppressWarnings("LockNotBeforeTry") // Most of these locks are never released.
public final class Queued {
  public static final int THREADS = 3;
  public static final long HELD_MILLIS = 50;

  static final ReentrantLock plain = new ReentrantLock();
  static final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
  static final StampedLock stamped = new StampedLock();
  static final ReentrantLock released = new ReentrantLock();

  private Queued() {}

  public static void main(String[] args) throws Exception {
    plain.lock();
    readWrite.writeLock().lock();
    long unused = stamped.writeLock();
    released.lock();
    queue(() -> plain.lock());
    queue(() -> readWrite.readLock().lock());
    queue(() -> Threads.check(stamped.writeLock() != 0));
    List<Thread> leaving =
        queue(
            () -> {
              released.lock();
              released.unlock();
            });
    System.out.println("queued");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Threads.check(in.readLine().equals("release"));
    Thread.sleep(HELD_MILLIS);
    released.unlock();
    for (Thread thread : leaving) {
      thread.join();
    }
    System.out.println("released");
    Threads.check(in.readLine().equals("stop"));
  }

  private static List<Thread> queue(Runnable acquire) throws Exception {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      Thread thread;
      if (i > 0 && Runtime.version().feature() >= 21) {
        thread =
            (Thread)
                Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, acquire);
      } else {
        thread = new Thread(acquire);
        thread.setDaemon(true);
        thread.start();
      }
      while (LockSupport.getBlocker(thread) == null) {
        Thread.sleep(1);
      }
      threads.add(thread);
    }
    return threads;
  }
}
