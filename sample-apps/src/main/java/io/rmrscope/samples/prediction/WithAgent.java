package io.rmrscope.samples.prediction;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;

/**
 * Runs one workload, for the agent to watch. For its first seconds the JIT compiler takes one of
 * two CPUs, and keeps the threads apart. So it keeps the report of a warm-up, to be subtracted.
 */
public final class WithAgent {
  private WithAgent() {}

  /** The arguments are the workload, milliseconds of warm-up and of the rest, and the two files. */
  public static void main(String[] args)
      throws InterruptedException, ExecutionException, IOException {
    Sharing sharing = Sharing.valueOf(args[0]);
    Lock[] locks = sharing.newLocks();
    Takers takers = new Takers(sharing, locks, locks);
    System.gc(); // As in any service that has run for a while.
    ExecutorService other = Executors.newSingleThreadExecutor();
    try {
      Path report = Path.of(args[3]);
      do {
        takers.nanosPerPassage(Long.parseLong(args[1]) * 1_000_000, other);
      } while (!Files.exists(report));
      Files.copy(report, Path.of(args[4]), StandardCopyOption.REPLACE_EXISTING);
      takers.nanosPerPassage(Long.parseLong(args[2]) * 1_000_000, other);
    } finally {
      other.shutdown();
    }
  }
}
