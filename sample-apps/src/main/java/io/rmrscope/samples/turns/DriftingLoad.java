package io.rmrscope.samples.turns;

import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Threads that share one lock, under {@code swap=…:jdk/jdk}. The work of a passage rises and falls
 * by half, wanders, and jumps; and one thread comes and goes.
 */
public final class DriftingLoad {
  private static final int THREADS = 4;

  /** Steps of arithmetic with the lock held and without: some microseconds each. */
  private static final int INSIDE = 2_000;

  private static final int OUTSIDE = 4_000;

  private static final long DRIFT_NANOS = 50_000_000;
  private static final double PERIOD_SECONDS = 17;

  /** A jump comes once in this many drifts, on average. */
  private static final int JUMPS = 100;

  private final ReentrantLock lock = new ReentrantLock();
  private final ReentrantLock secondSide = secondPartOf(lock);
  private final double slowdown;

  private volatile double weight = 1;
  private volatile int active = THREADS;

  @SuppressWarnings("unused") // It keeps the work from being optimized away.
  private volatile long sink;

  private DriftingLoad(double planted) throws ReflectiveOperationException {
    slowdown = 1 / (1 - planted);
  }

  /**
   * The arguments are the seconds to run, and the share of throughput that the second side loses.
   */
  public static void main(String[] args) throws ReflectiveOperationException {
    DriftingLoad load = new DriftingLoad(Double.parseDouble(args[1]));
    for (int i = 0; i < THREADS; i++) {
      int number = i;
      Thread thread = new Thread(() -> load.work(number));
      thread.setDaemon(true);
      thread.start();
    }
    load.drift(Integer.parseInt(args[0]));
  }

  private void drift(int seconds) {
    Random random = new Random();
    double phase = random.nextDouble() * 2 * Math.PI;
    double wander = 0;
    long start = System.nanoTime();
    for (double now = 0; now < seconds; now = (double) (System.nanoTime() - start) / 1e9) {
      wander = 0.99 * wander + 0.02 * random.nextGaussian();
      if (random.nextInt(JUMPS) == 0) {
        wander += 0.2 * random.nextGaussian();
        active = THREADS - random.nextInt(2);
      }
      weight = Math.exp(wander) * (1 + 0.5 * Math.sin(phase + 2 * Math.PI * now / PERIOD_SECONDS));
      LockSupport.parkNanos(DRIFT_NANOS);
    }
  }

  @SuppressWarnings("InfiniteLoop") // It is a daemon.
  private void work(int number) {
    long state = number + 1L;
    while (true) {
      if (number >= active) {
        LockSupport.parkNanos(DRIFT_NANOS);
        continue;
      }
      double scale;
      lock.lock();
      try {
        scale = secondSide.isHeldByCurrentThread() ? weight * slowdown : weight;
        state = steps(state, (int) (INSIDE * scale));
      } finally {
        lock.unlock();
      }
      state = steps(state, (int) (OUTSIDE * scale));
      if (state == 0) {
        sink = state;
      }
    }
  }

  private static long steps(long seed, int count) {
    long state = seed;
    for (int i = 0; i < count; i++) {
      state = (state ^ state >>> 29) * 0x9e3779b97f4a7c15L + i;
    }
    return state;
  }

  /** An application cannot tell the sides apart, so this reaches into the agent. */
  private static ReentrantLock secondPartOf(ReentrantLock swapped)
      throws ReflectiveOperationException {
    Class<?> type = Class.forName("java.util.concurrent.locks.RmrscopeSwappedLock");
    Object standIn = type.getMethod("of", Object.class).invoke(null, swapped);
    return (ReentrantLock) ((List<?>) type.getMethod("parts").invoke(standIn)).get(1);
  }
}
