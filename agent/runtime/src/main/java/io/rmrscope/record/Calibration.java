package io.rmrscope.record;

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
public final class Calibration extends BatchRecorder {
  private static final int ROUNDS = 7;
  private static final int PASSAGES = 16;

  private final ReentrantLock lock = new ReentrantLock();
  private final long[] waits = new long[ROUNDS * PASSAGES];
  private final long[] holds = new long[ROUNDS * PASSAGES];
  private int recorded;

  public Calibration() {
    super(
        /* ignored= */ false,
        /* shared= */ false,
        /* ownerChecked= */ true,
        /* builtIn= */ true,
        /* exact= */ false);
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
    super.record(passage);
    if (recorded < waits.length && passage.accesses > 0) {
      waits[recorded] = passage.waitNanos;
      holds[recorded++] = passage.holdNanos;
    }
  }
}
