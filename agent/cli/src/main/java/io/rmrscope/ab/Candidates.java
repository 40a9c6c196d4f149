package io.rmrscope.ab;

import io.rmrscope.config.Swap;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.TimeWaited;
import io.rmrscope.report.Transfers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * The algorithms to try where the user names none: those that suit the pattern's costliest lock.
 */
record Candidates(List<String> algorithms, String reason) {
  private static final String UNFAIR = "fissile";
  private static final String FAIR = "mcs";
  private static final String READ_WRITE = "bravo";

  /** For a trial run that shows which locks the pattern can swap, and which are fair. */
  static List<String> trialOptions(String pattern) {
    return List.of("swap=" + pattern + ":" + UNFAIR, "swapReadWrite=" + pattern + ":" + READ_WRITE);
  }

  /** Empty if the trial run used no lock that could be swapped. */
  static Optional<Candidates> from(Report trial) {
    return trial.locks().stream()
        .sorted(
            Comparator.comparingDouble((LockReport lock) -> cost(trial, lock))
                .thenComparingLong(lock -> lock.counts().acquisitions())
                .reversed())
        .flatMap(lock -> suiting(lock, trial))
        .findFirst();
  }

  private static double cost(Report trial, LockReport lock) {
    return Math.max((double) TimeWaited.of(trial, lock).waitedNanos(), Transfers.totalNanos(lock));
  }

  private static Stream<Candidates> suiting(LockReport lock, Report trial) {
    String algorithm = lock.key().algorithm();
    if (UNFAIR.equals(algorithm)) {
      return of(UNFAIR, lock, "a ReentrantLock");
    } else if (READ_WRITE.equals(algorithm)) {
      return of(READ_WRITE, lock, "a ReentrantReadWriteLock");
    }
    return algorithm == null && wasLeftForBeingFair(lock, trial)
        ? of(FAIR, lock, "a fair ReentrantLock, whose order " + FAIR + " keeps")
        : Stream.empty();
  }

  private static boolean wasLeftForBeingFair(LockReport lock, Report trial) {
    String owner = lock.key().name().replaceFirst("\\.[^.]*$", "");
    return lock.key().type().equals(ReentrantLock.class.getName())
        && trial.agent().notices().stream()
            .anyMatch(notice -> notice.contains("made by " + owner + ": it is fair"));
  }

  private static Stream<Candidates> of(String algorithm, LockReport lock, String kind) {
    String reason = "the pattern's costliest lock, " + lock.key().name() + ", is " + kind;
    return Stream.of(new Candidates(List.of(Swap.JDK, algorithm), reason));
  }
}
