package io.rmrscope.transfer;

import io.rmrscope.report.Distance;
import io.rmrscope.transfer.CpuPairs.Pair;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;

/**
 * Measures a transfer at each of a machine's distances. Each takes two threads for a few
 * milliseconds, and on a busy machine for {@link #PATIENCE_MILLIS} at most.
 */
public final class TransferMeter {
  private static final long PATIENCE_MILLIS = 50;

  /** Binding a thread to its CPU can take this long the first time. */
  private static final long START_MILLIS = 5_000;

  private static final int ROUNDS = 64;

  private final Map<Distance, Pair> pairs;
  private final ThreadFactory threads;
  private final IntPredicate bindTo;
  private final AtomicBoolean unbound = new AtomicBoolean();

  /**
   * @param bindTo keeps the calling thread on a CPU, and returns whether it could. A machine with
   *     one distance has no use for it.
   */
  public TransferMeter(CpuPairs cpus, ThreadFactory threads, IntPredicate bindTo) {
    pairs = cpus.examples();
    this.threads = threads;
    this.bindTo = bindTo;
  }

  /** The nanoseconds at each distance. One is left out if its two CPUs were too busy. */
  public Map<Distance, Double> measure() throws InterruptedException {
    Map<Distance, Double> costs = new EnumMap<>(Distance.class);
    for (Map.Entry<Distance, Pair> pair : pairs.entrySet()) {
      double nanos = measure(pair.getValue());
      if (!Double.isNaN(nanos)) {
        costs.put(pair.getKey(), Math.rint(nanos * 10) / 10);
      }
    }
    return costs;
  }

  /** Whether {@code costs} has every distance. */
  public boolean isComplete(Map<Distance, Double> costs) {
    return costs.keySet().containsAll(pairs.keySet());
  }

  /** Whether a thread could not be bound, so that each figure is for any two CPUs. */
  public boolean couldNotBind() {
    return unbound.get();
  }

  private double measure(Pair pair) throws InterruptedException {
    LineRelay relay = new LineRelay(ROUNDS, PATIENCE_MILLIS * 1_000_000);
    relay.warmUp();
    CountDownLatch start = new CountDownLatch(2);
    Thread sender = threads.newThread(() -> run(pair.first(), start, relay::send));
    Thread receiver = threads.newThread(() -> run(pair.second(), start, relay::receive));
    try {
      sender.start();
      receiver.start();
      receiver.join(START_MILLIS);
      return relay.nanos();
    } finally {
      relay.stop();
      sender.join(START_MILLIS);
    }
  }

  private void run(int cpu, CountDownLatch start, Runnable part) {
    if (pairs.size() > 1 && !bindTo.test(cpu)) {
      unbound.set(true);
    }
    // Neither is to spin while the other is still being bound.
    start.countDown();
    try {
      if (start.await(START_MILLIS, TimeUnit.MILLISECONDS)) {
        part.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
