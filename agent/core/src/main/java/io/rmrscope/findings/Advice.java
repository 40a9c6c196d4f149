package io.rmrscope.findings;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.text.JdkClasses;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What to do about a lock's remote traffic. Commands and code stand between backticks.
 *
 * <p>A queue lock hands over to one chosen thread, and everyone waits while that thread has no CPU.
 * Where threads outnumber CPUs it can run at a thirtieth of {@code ReentrantLock}'s throughput. So
 * an algorithm is named only where the report shows that each thread can have a CPU, and that the
 * time goes into passing the lock on.
 *
 * @param otherCause whether long holds or the scheduler explain the waiting
 */
record Advice(Report report, LockReport lock, Queueing queueing, boolean otherCause) {
  static final String REENTRANT_LOCK = "java.util.concurrent.locks.ReentrantLock";

  /** The class at the start of a lock's name. It admits nothing that a shell would act on. */
  private static final Pattern OWNER =
      Pattern.compile("(?:[\\p{Ll}\\p{Lo}_][\\p{L}\\p{N}_]*+\\.){0,40}\\p{Lu}[\\p{L}\\p{N}_]*+");

  private static final Pattern READ_WRITE = Pattern.compile("ReadWriteLock|StampedLock");

  /** A cohort lock gains only if the holder's own node usually has a waiter to hand over to. */
  private static final int WAITERS_PER_NODE = 2;

  /** For waiters that spin on one variable. {@code missing} says that their reads miss caches. */
  String forSpinning(boolean missing) {
    if (parks() || !(isOwn() || wouldGainFrom("mcs"))) {
      return shareLess();
    } else if (missing && wouldGainFrom("mcs")) {
      return "Each thread can have a CPU (%d on %d), so try mcs, in which each waiter watches a variable of its own. %s"
          .formatted(threads(), report.run().cpus(), tryAlgorithm(lock.key(), "mcs"));
    } else if (otherCause || (report.run().cpus() > 0 && threads() > report.run().cpus())) {
      return "Spinning here takes CPU from threads that have work to do. Have waiters park, as the"
          + " JDK's locks do. "
          + shareLess();
    }
    return shareLess();
  }

  String forCrossing() {
    String pin = "the threads that use this lock to one node (`numactl`, `taskset`)";
    if (queueing.threads() >= WAITERS_PER_NODE * Math.max(2, report.nodes().count())
        && wouldGainFrom("cohort")) {
      return "Each thread can have a CPU and each node has waiters, so try cohort, which serves the holder's node first. %s Or pin %s."
          .formatted(tryAlgorithm(lock.key(), "cohort"), pin);
    }
    return "Pin " + pin + (isOwn() ? ", or give each node its own lock and data." : ".");
  }

  private boolean wouldGainFrom(String algorithm) {
    LockReport.Key key = lock.key();
    return !otherCause
        && !algorithm.equals(key.algorithm())
        && threads() > 0
        && threads() <= report.run().cpus()
        && lock.kind() == LockReport.Kind.LOCK
        && !key.shared()
        && !READ_WRITE.matcher(key.type()).find()
        && !inTheJdk(key.name())
        && (isOwn() || key.type().equals(REENTRANT_LOCK));
  }

  private boolean isOwn() {
    return Taker.of(lock).isApplication();
  }

  private String shareLess() {
    return isOwn()
        ? "Take the lock less often, or split the data that it guards over several locks."
        : Taker.of(lock).remedy();
  }

  /** A lock in a JDK container is named {@code OWNER/Container.field}. */
  static boolean inTheJdk(String name) {
    return JdkClasses.contains(name) || name.contains("/");
  }

  /** The most threads seen to use the lock at a time, or 0 if the report does not say. */
  private int threads() {
    int seen = lock.slices().stream().mapToInt(LockReport.Slice::threads).max().orElse(0);
    // A sample can miss threads, but there was a holder besides those that waited.
    double waiters = Math.max(queueing.threads(), queueing.waited().waitingThreads());
    return seen == 0 ? 0 : Math.max(seen, (int) (waiters + 1));
  }

  /** Whether it runs the JDK's own algorithm. */
  private boolean parks() {
    String algorithm = Objects.requireNonNullElse(lock.key().algorithm(), "jdk");
    return JdkClasses.contains(lock.key().type()) && algorithm.startsWith("jdk");
  }

  static String tryAlgorithm(LockReport.Key lock, String algorithm) {
    if (!lock.type().equals(REENTRANT_LOCK)) {
      return "Make the lock with `Locks.create(\""
          + algorithm
          + "\", maxThreads)` from rmrscope-locks.jar, and `compare` a run before with one after.";
    }
    String pattern = pattern(lock.name());
    return ("Measure it first with `java -jar rmrscope.jar ab -p '%s' -a jdk,%s -- java ...`, and"
            + " if it wins, restart with the agent option `swap=%s:%s`.")
        .formatted(pattern, algorithm, pattern, algorithm);
  }

  static String pattern(String name) {
    Matcher owner = OWNER.matcher(name);
    if (!owner.lookingAt()) {
      return "PATTERN";
    }
    return name.startsWith("$", owner.end()) ? owner.group() + "*" : owner.group();
  }
}
