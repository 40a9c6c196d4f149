package io.rmrscope.samples.demo;

import io.rmrscope.locks.Locks;
import io.rmrscope.locks.Mutex;
import io.rmrscope.samples.Threads;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;

/** The program that the agent watches: each lock in turn under the same load, then H2. */
final class Contest {
  static final List<String> ALGORITHMS = List.of("tas", "yang-anderson", "mcs", "chen-huang");
  static final int PASSAGES = 8_000;
  private static final long HOLD_NANOS = 20_000;

  private final ReentrantLock lock = new ReentrantLock();
  private final int threads;
  private long guarded;

  private Contest(int threads) {
    this.threads = threads;
  }

  /** Takes the number of threads. */
  public static void main(String[] args) throws Exception {
    Contest contest = new Contest(Integer.parseInt(args[0]));
    for (String algorithm : ALGORITHMS) {
      Mutex mutex = Locks.mutex(algorithm, PapersTable.MOST_THREADS);
      contest.run(algorithm, p -> mutex.enter(p), p -> mutex.exit(p));
    }
    contest.run("ReentrantLock", p -> contest.lock.lock(), p -> contest.lock.unlock());
    Bank.run(contest.threads);
  }

  private void run(String name, IntConsumer acquire, IntConsumer release)
      throws InterruptedException, ExecutionException {
    guarded = 0;
    int each = PASSAGES / threads;
    long passages =
        Threads.together(
            threads,
            p -> {
              for (int i = 0; i < each; i++) {
                acquire.accept(p);
                long before = guarded;
                Threads.work(HOLD_NANOS);
                guarded = before + 1;
                release.accept(p);
                Threads.work(HOLD_NANOS / 4);
              }
              return each;
            });
    if (guarded != passages) {
      throw new IllegalStateException(name + " let two threads in at once");
    }
  }
}
