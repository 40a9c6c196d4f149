package io.rmrscope.compare;

import io.rmrscope.config.Swap;
import io.rmrscope.locks.Locks;
import io.rmrscope.report.Turns;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to put an algorithm to use: the agent's option, or the line of code that makes the lock. */
record Adoption(String option, String code) {
  /** What {@code swapThreads} is by default, and so what a swapped lock was measured with. */
  private static final int MAX_THREADS = 64;

  /**
   * Null for a label that is no algorithm's, such as a type's.
   *
   * @param lock null where all the swapped locks are meant
   */
  static @Nullable Adoption of(String label, @Nullable String pattern, @Nullable LockId lock) {
    String algorithm = Turns.algorithmOf(label);
    boolean readWrite = Locks.readWriteNames().contains(algorithm);
    if (!readWrite && !Swap.algorithms().contains(algorithm)) {
      return null;
    }
    String code =
        switch (algorithm) {
          case Swap.JDK -> "new ReentrantLock()";
          case Swap.JDK_FAIR -> "new ReentrantLock(true)";
          default ->
              readWrite
                  ? "Locks.readWrite(\"%s\")".formatted(algorithm)
                  : "Locks.create(\"%s\", %d)".formatted(algorithm, MAX_THREADS);
        };
    return new Adoption(
        "%s=%s:%s"
            .formatted(
                readWrite ? "swapReadWrite" : "swap",
                Objects.requireNonNullElse(pattern, "PATTERN"),
                algorithm),
        "%s %s = %s;".formatted(readWrite ? "ReadWriteLock" : "Lock", field(lock), code));
  }

  /** A lock that is named after a method has no field to offer. */
  private static String field(@Nullable LockId lock) {
    String last = lock == null ? "" : lock.name().substring(lock.name().lastIndexOf('.') + 1);
    return last.matches("(?i)\\w*(lock|mutex)") ? last : "lock";
  }
}
