package io.rmrscope.counting.app;

import static io.rmrscope.counting.app.Threads.pass;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Locks that are made or used some way from the field that keeps them. */
public final class Handed {
  private final ThreadPoolExecutor adder = pool();
  private final ThreadPoolExecutor closer = pool();
  private final ThreadPoolExecutor subclassed = new Pool();
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(1, task -> new Thread(new Logged(task)));
  private final Socket socket = new SecureSocket();
  private final Map<String, Lock> byKey = new ConcurrentHashMap<>();
  private final Latch latch = new Latch();
  private final Worker worker = new Worker(new ReentrantLock());
  private final Map<String, Object> beans = new ConcurrentHashMap<>();
  private Lock lazy;
  private volatile CountDownLatch ticks = new CountDownLatch(0);

  static class Socket {
    private final Lock lock = new ReentrantLock();

    Lock getLock() {
      return lock;
    }
  }

  static final class SecureSocket extends Socket {}

  /** Is a wrapper if the option says so. */
  public static final class Latch {
    private final Lock lock = new ReentrantLock();

    void open() {
      pass(lock, 1);
    }
  }

  private record Worker(Lock lock) {}

  private record Logged(Runnable task) implements Runnable {
    @Override
    public void run() {
      task.run();
    }
  }

  private static final class Pool extends ThreadPoolExecutor {
    Pool() {
      super(1, 1, 5, SECONDS, new LinkedBlockingQueue<>());
    }
  }

  Handed() throws Exception {
    byKey.put("key", new ReentrantLock());
    getLazy();
    register("bean", beans);
    var unused = timer.scheduleAtFixedRate(() -> ticks.countDown(), 0, 10, MILLISECONDS);
  }

  private static ThreadPoolExecutor pool() {
    return pool(new LinkedBlockingQueue<>());
  }

  private static ThreadPoolExecutor pool(BlockingQueue<Runnable> queue) {
    return new ThreadPoolExecutor(1, 1, 5, SECONDS, queue);
  }

  /** As a container of beans does. */
  private void register(String factory, Map<String, Object> registry)
      throws ReflectiveOperationException {
    Object bean = Handed.class.getDeclaredMethod(factory).invoke(this);
    registry.put(factory, bean);
  }

  BlockingQueue<String> bean() {
    return new ArrayBlockingQueue<>(1);
  }

  private Lock getLazy() {
    Lock known = lazy;
    if (known == null) {
      known = new ReentrantLock();
      lazy = known;
    }
    return known;
  }

  void useAll() throws Exception {
    ticks = new CountDownLatch(2);
    ticks.await(); // So the timer's own thread is the first to take its queue's lock.
    for (int task = 0; task < 2; task++) {
      adder.submit(() -> {}).get();
      closer.submit(() -> {}).get();
      subclassed.submit(() -> {}).get();
    }
    pass(socket.getLock(), 1);
    pass(byKey.get("key"), 1);
    pass(getLazy(), 1);
    pass(worker.lock(), 1);
    latch.open();
    ((BlockingQueue<?>) beans.get("bean")).clear();
    adder.shutdown();
    closer.shutdown();
    subclassed.shutdown();
    timer.shutdown();
  }
}
