package io.rmrscope.record;

import io.rmrscope.probe.Account;
import io.rmrscope.probe.Actor;
import io.rmrscope.probe.Passage;
import io.rmrscope.probe.Session;
import io.rmrscope.report.Report.ProbeCost;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Measures what tracing costs in this JVM as it is now compiled, on a lock of the agent's own with
 * an empty critical section. It is also the self-test: a silent zero would look like a perfect
 * lock.
 */
public final class Calibration extends Account {
  private static final int ROUNDS = 7;
  private static final int PASSAGES = 16;

  private final ReentrantLock lock = new ReentrantLock();
  private final Batches batches = new Batches();
  private final long[] waits = new long[ROUNDS * PASSAGES];
  private final long[] holds = new long[ROUNDS * PASSAGES];
  private int recorded;
  private boolean rehearsed;

  public Calibration() {
    super(false, false, true, true);
  }

  /** Null if the probes did not see the passages. Only one thread of the agent's may call this. */
  public @Nullable ProbeCost measure(Session session) {
    recorded = 0;
    boolean wasMuted = session.mute(false);
    long[] passages = new long[ROUNDS];
    try {
      session.trace(lock, this);
      for (int round = 0; round < ROUNDS; round++) {
        passages[round] = time() / PASSAGES;
      }
    } finally {
      session.trace(lock, null);
      session.mute(wasMuted);
      batches.drain();
    }
    return recorded < waits.length
        ? null
        : new ProbeCost(median(waits), median(holds), median(passages));
  }

  @SuppressWarnings("LockNotBeforeTry") // Nothing comes between the two calls.
  private long time() {
    long start = System.nanoTime();
    for (int i = 0; i < PASSAGES; i++) {
      lock.lock();
      lock.unlock();
    }
    return System.nanoTime() - start;
  }

  private static long median(long[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }

  @Override
  public int holdCount(Object ignored) {
    return lock.getHoldCount();
  }

  @Override
  public void record(Passage passage) {
    if (!rehearsed) {
      rehearsed = true;
      rehearse(passage);
    }
    batches.record(passage);
    if (recorded < waits.length && passage.accesses > 0) {
      waits[recorded] = passage.waitNanos;
      holds[recorded++] = passage.holdNanos;
    }
  }

  /**
   * Takes a probe's rarer paths once. A class that an application's thread was first to need there,
   * on a full stack, would fail to load or be broken for good.
   */
  private static void rehearse(Passage passage) {
    new StallLog().add(STALL_NANOS);
    Batch batch = new Batch();
    for (int i = 0; i <= Batch.MAX_LISTED; i++) {
      batch.record(passage);
    }
    batch.endRun();
  }

  @Override
  public void count(int outcome, int weight, Actor actor) {}

  @Override
  public void stalled(long nanos) {}
}
