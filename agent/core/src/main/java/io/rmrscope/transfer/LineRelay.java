package io.rmrscope.transfer;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Two threads that pass some cache lines back and forth, to time what one transfer costs.
 *
 * <p>In each round the sender writes every line. The receiver then writes them all twice, and the
 * first time takes longer by one transfer a line. Each write is a lock's compare-and-set, and
 * depends on the result of the last, so that the CPU cannot fetch several lines at once.
 */
final class LineRelay {
  private static final int LINES = 64;

  /** Of so many small objects in a row, one is used, so that no two share a line or its twin. */
  private static final int SPACING = 16;

  /** An answer this quick shows that both threads were running, and so on different CPUs. */
  private static final long PROMPT_NANOS = 200_000;

  private static final int OVER = -1;

  /** Together well past the counts at which HotSpot compiles a method fully. */
  private static final int WARM_UP_STEPS = 10;

  private static final int CALLS_PER_STEP = 300;
  private static final long COMPILER_MILLIS = 2;

  private static volatile boolean warm;

  private final AtomicInteger[] all = new AtomicInteger[LINES * SPACING];
  private final AtomicInteger[] lines = new AtomicInteger[LINES];
  private final double[] rounds;
  private final long patienceNanos;

  /** Even while it is the sender's turn, odd for the receiver's, or {@link #OVER}. */
  private final AtomicInteger turn = new AtomicInteger();

  /** The receiver writes it, and then ends. */
  private volatile int timed;

  /** Each thread stops once there are {@code rounds}, or after {@code patienceNanos}. */
  LineRelay(int rounds, long patienceNanos) {
    this.rounds = new double[rounds];
    this.patienceNanos = patienceNanos;
    Arrays.setAll(all, i -> new AtomicInteger());
    // Triangular numbers visit each line once, with a stride that no prefetcher follows.
    Arrays.setAll(lines, i -> all[(i * (i + 1) / 2) % LINES * SPACING]);
  }

  /** Has the timed loop compiled, once in a JVM. Until then it reads several times too low. */
  void warmUp() throws InterruptedException {
    for (int step = 0; !warm && step < WARM_UP_STEPS; step++) {
      for (int call = 0; call < CALLS_PER_STEP; call++) {
        writeAll();
      }
      Thread.sleep(COMPILER_MILLIS);
    }
    warm = true;
  }

  void send() {
    long deadline = System.nanoTime() + patienceNanos;
    for (int mine = 0; awaitTurn(mine, deadline); mine += 2) {
      writeAll();
      turn.compareAndSet(mine, mine + 1);
    }
  }

  void receive() {
    long deadline = System.nanoTime() + patienceNanos;
    long askedAt = System.nanoTime() - PROMPT_NANOS;
    int count = 0;
    for (int mine = 1; count < rounds.length && awaitTurn(mine, deadline); mine += 2) {
      boolean prompt = System.nanoTime() - askedAt < PROMPT_NANOS;
      long remote = writeAll();
      long local = writeAll();
      if (prompt) {
        rounds[count++] = (double) (remote - local) / LINES;
      }
      askedAt = System.nanoTime();
      turn.compareAndSet(mine, mine + 1);
    }
    timed = count;
    stop();
  }

  void stop() {
    turn.set(OVER);
  }

  /** The median cost, or NaN if the two threads hardly ran at the same time. */
  double nanos() {
    double[] sorted = Arrays.copyOf(rounds, timed);
    Arrays.sort(sorted);
    return 4 * sorted.length < rounds.length ? Double.NaN : Math.max(0, sorted[sorted.length / 2]);
  }

  private boolean awaitTurn(int mine, long deadline) {
    while (System.nanoTime() - deadline < 0) {
      int now = turn.get();
      if (now == mine || now == OVER) {
        return now == mine;
      }
    }
    return false;
  }

  private long writeAll() {
    long start = System.nanoTime();
    for (int i = 0; i < LINES; ) {
      i += 1 + lines[i].compareAndExchange(0, 0);
    }
    return System.nanoTime() - start;
  }
}
