package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.text.JdkClasses;
import java.util.List;
import java.util.Optional;

/** The rules for {@code synchronized}, of which only the contended entries are seen. */
final class MonitorRules {
  /** The entry in which the agent gathers the monitors that loading and linking a class take. */
  private static final String CLASS_LOADING = "(class loading)";

  /** HotSpot guards the linking and initialisation of a class with an {@code int[]}. */
  private static final String CLASS_INIT_LOCK = "synchronized [I";

  /** Each class loads once, so more waits than this are no longer a warm-up. */
  private static final long MAX_WARM_UP_WAITS = 1_000;

  /** More waiting than this is a problem even if no one can say where. */
  private static final double MAX_ANONYMOUS_THREADS = 0.25;

  private MonitorRules() {}

  static Optional<Finding> classLoading(LockReport lock, Contention waited) {
    if (lock.kind() == LockReport.Kind.MONITOR && lock.key().name().equals(CLASS_LOADING)) {
      return Optional.of(
          new Finding(
              Kind.CLASS_LOADING,
              "Threads waited for classes to load.",
              Figures.waits(lock, waited),
              "This passes once the service has warmed up. If it does not, the waiters' stacks show"
                  + " what keeps asking for classes."));
    }
    return lock.blame() == null ? guessClassLoading(lock, waited) : Optional.empty();
  }

  /** An earlier release has no entry for class loading. */
  private static Optional<Finding> guessClassLoading(LockReport lock, Contention waited) {
    List<LockReport.Stall> worst = lock.stalls().worst();
    boolean inLoader = !worst.isEmpty() && worst.stream().allMatch(MonitorRules::inClassLoader);
    if (lock.kind() != LockReport.Kind.MONITOR
        || lock.counts().acquisitions() >= MAX_WARM_UP_WAITS
        || !(inLoader || lock.key().type().equals(CLASS_INIT_LOCK))) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Kind.CLASS_LOADING,
            "Threads seem to have waited for classes to load.",
            Figures.waits(lock, waited)
                + (inLoader
                    ? " The worst were inside a class loader."
                    : " The monitor is an int[], like the JVM's own lock on a new class."),
            "This passes once the service has warmed up."));
  }

  /** A monitor that was never caught with a stack is known only by its object's class. */
  static Optional<Finding> anonymous(LockReport lock, Queueing queueing) {
    String name = lock.key().name();
    if (lock.blame() == null
        || !lock.key().type().equals("synchronized " + name)
        || !JdkClasses.contains(name)
        || !Taker.of(lock).stack().isEmpty()
        || Culprit.inCode(lock).isPresent()
        || queueing.threads() >= MAX_ANONYMOUS_THREADS) {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Kind.TOO_FEW,
            "Threads waited for monitors of this class, each too briefly to be caught with a stack.",
            Figures.waits(lock, queueing.waited()),
            "Record for longer."));
  }

  static Finding contended(LockReport lock, Contention waited) {
    return new Finding(
        Kind.CONTENDED,
        "Threads queue for this synchronized block.",
        Figures.waits(lock, waited),
        "Do less inside the block, or split the data that it guards over several locks. The"
            + " waiters' stacks show where it is.");
  }

  private static boolean inClassLoader(LockReport.Stall stall) {
    return !stall.stack().isEmpty() && stall.stack().get(0).contains(".loadClass");
  }
}
