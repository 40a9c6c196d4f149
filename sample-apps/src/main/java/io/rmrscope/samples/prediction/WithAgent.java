package io.rmrscope.samples.prediction;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;

/** Runs one workload, for the agent to watch. */
public final class WithAgent {
  private WithAgent() {}

  /** The arguments are the workload and its milliseconds. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    Sharing sharing = Sharing.valueOf(args[0]);
    Lock[] locks = sharing.newLocks();
    Takers takers = new Takers(sharing, locks, locks);
    System.gc(); // As in any service that has run for a while.
    ExecutorService other = Executors.newSingleThreadExecutor();
    try {
      takers.nanosPerPassage(Long.parseLong(args[1]) * 1_000_000, other);
    } finally {
      other.shutdown();
    }
  }
}
