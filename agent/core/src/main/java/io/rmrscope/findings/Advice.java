package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.text.JdkClasses;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How to try another algorithm on a given lock. Commands and code stand between backticks. */
final class Advice {
  private static final String REENTRANT_LOCK = "java.util.concurrent.locks.ReentrantLock";

  /** The class at the start of a lock's name. It admits nothing that a shell would act on. */
  private static final Pattern OWNER =
      Pattern.compile("(?:[\\p{Ll}\\p{Lo}_][\\p{L}\\p{N}_]*+\\.){0,40}\\p{Lu}[\\p{L}\\p{N}_]*+");

  private static final Pattern READ_WRITE = Pattern.compile("ReadWriteLock|StampedLock");

  private Advice() {}

  static String tryAlgorithm(LockReport.Key lock, String algorithm) {
    if (lock.access().equals("shared") || READ_WRITE.matcher(lock.type()).find()) {
      return "The library has no read-write lock to swap in: take this one less often, or split it.";
    }
    // A lock in a JDK container is named OWNER/Container.field.
    if (JdkClasses.contains(lock.name()) || lock.name().contains("/")) {
      return "This lock is inside a JDK class, where it cannot be swapped: use that object less, or"
          + " have several.";
    }
    if (!lock.type().equals(REENTRANT_LOCK)) {
      return "Make the lock with `Locks.create(\""
          + algorithm
          + "\", maxThreads)` from rmrscope-locks.jar, and `compare` a run before with one after.";
    }
    String pattern = pattern(lock.name());
    return ("Restart with the agent option `swap=%s:%s`, or measure it against the JDK's lock with"
            + " `java -jar rmrscope.jar ab -p '%s' -a jdk,%s -- java ...`.")
        .formatted(pattern, algorithm, pattern, algorithm);
  }

  private static String pattern(String name) {
    Matcher owner = OWNER.matcher(name);
    if (!owner.lookingAt()) {
      return "PATTERN";
    }
    return name.startsWith("$", owner.end()) ? owner.group() + "*" : owner.group();
  }
}
