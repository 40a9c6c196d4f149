package io.rmrscope.samples.fissile;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** One run of a {@link Mix} on one lock, with threads of its own. */
final class Heat {
  /**
   * @param rate passages a second
   * @param cores CPU time of the JVM's Java threads, for each second
   * @param leastShare the passages of the thread that made the fewest, over the mean
   * @param waits nanoseconds in {@code lock()}, which is empty unless they were timed
   */
  record Result(double rate, double cores, double leastShare, Histogram waits) {}

  private enum Phase {
    SETTLING,
    MEASURING,
    OVER
  }

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  static final int DIGITS = 2;

  /**
   * The guarded data lie in the middle of an array, so that they have a cache line of their own.
   */
  private static final int STATE = 16;

  private static final int COUNT = STATE + 1;

  private final Mix mix;
  private final Lock lock;
  private final boolean timesWaits;
  private final long[] guarded = new long[2 * COUNT];
  private final CountDownLatch go = new CountDownLatch(1);
  private final CountDownLatch started;

  /** Written by the thread that runs the heat. */
  private volatile Phase phase = Phase.SETTLING;

  /** Timing a wait takes as long as a short hold, so throughput needs a heat without it. */
  Heat(Mix mix, Lock lock, boolean timesWaits) {
    this.mix = mix;
    this.lock = lock;
    this.timesWaits = timesWaits;
    started = new CountDownLatch(mix.threads());
    guarded[STATE] = 1;
  }

  Result run(int millis) throws InterruptedException, ReflectiveOperationException {
    ThreadFactory factory = mix.shape() == Mix.Shape.VIRTUAL ? virtualThreads() : Thread::new;
    List<Worker> workers = new ArrayList<>();
    List<Thread> threads = new ArrayList<>();
    for (int number = 0; number < mix.threads(); number++) {
      Worker worker = new Worker(number);
      Thread thread = factory.newThread(worker);
      workers.add(worker);
      threads.add(thread);
      thread.setDaemon(true);
      thread.start();
    }
    go.countDown();
    // The workers wake one by one. A virtual thread's scheduler may never get round to them all.
    boolean unused = started.await(millis, TimeUnit.MILLISECONDS);
    Thread.sleep(millis / 10 + 1);
    long cpu = cpuNanos();
    long start = System.nanoTime();
    phase = Phase.MEASURING;
    Thread.sleep(millis);
    cpu = cpuNanos() - cpu;
    phase = Phase.OVER;
    double nanos = (double) (System.nanoTime() - start);
    for (Thread thread : threads) {
      thread.join();
    }
    return result(workers, nanos, cpu);
  }

  private Result result(List<Worker> workers, double nanos, long cpu) {
    long made = workers.stream().mapToLong(worker -> worker.made).sum();
    if (made != guarded[COUNT]) {
      throw new IllegalStateException(lock + " counted " + guarded[COUNT] + " passages of " + made);
    }
    Histogram waits = new Histogram(DIGITS);
    workers.stream().filter(worker -> worker.waits != null).forEach(w -> waits.add(w.waits));
    var measured = workers.stream().mapToLong(worker -> worker.measured).summaryStatistics();
    return new Result(
        1e9 * measured.getSum() / nanos,
        cpu / nanos,
        measured.getMin() / Math.max(measured.getAverage(), 1),
        waits);
  }

  private static long cpuNanos() {
    return Arrays.stream(THREADS.getAllThreadIds())
        .map(id -> Math.max(THREADS.getThreadCpuTime(id), 0))
        .sum();
  }

  private static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }

  /** Its totals are written once, as it ends, so that workers share no cache line meanwhile. */
  @SuppressWarnings("ThreadPriorityCheck") // The yield says why.
  private final class Worker implements Runnable {
    private final int hold = Work.stepsFor(mix.holdNanos());
    private final int burst = mix.shape() == Mix.Shape.BURSTS ? Mix.BURST : 1;
    private final boolean yields = mix.shape() == Mix.Shape.VIRTUAL;
    private final int gap;
    private long seed;

    long made;
    long measured;
    @Nullable Histogram waits;

    Worker(int number) {
      gap = mix.shape() == Mix.Shape.HOG && number == 0 ? 0 : Work.stepsFor(mix.gapNanos());
      seed = number + 1L;
    }

    @Override
    public void run() {
      Histogram timed = timesWaits ? new Histogram(Long.MAX_VALUE >> 28, DIGITS) : null;
      try {
        go.await();
      } catch (InterruptedException e) {
        return;
      }
      started.countDown();
      long state = seed;
      long all = 0;
      long counted = 0;
      for (Phase now = phase; now != Phase.OVER; now = phase) {
        state = turn(state, now == Phase.MEASURING ? timed : null);
        all += burst;
        counted += now == Phase.MEASURING ? burst : 0;
      }
      seed = state;
      made = all;
      measured = counted;
      waits = timed;
    }

    private long turn(long state, @Nullable Histogram timed) {
      for (int i = 0; i < burst; i++) {
        long asked = timed == null ? 0 : System.nanoTime();
        long got;
        lock.lock();
        try {
          got = timed == null ? 0 : System.nanoTime();
          guarded[STATE] = Work.run(guarded[STATE], hold);
          guarded[COUNT]++;
        } finally {
          lock.unlock();
        }
        if (timed != null) {
          timed.recordValue(got - asked);
        }
      }
      if (yields) {
        Thread.yield(); // It stands for I/O.
      }
      return Work.run(state, gap / 2 + (int) (((state & 0xffff) * (gap + 1)) >> 16));
    }
  }
}
