package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Transfers.Pair;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The rules for the time that a lock loses to moving cache lines, though no one need wait. */
public final class LineRules {
  private static final double MIN_CPU_SHARE = 0.02;
  private static final double MIN_LOST_NANOS = 10e6;
  private static final double MIN_SAMPLES = 30;

  /** With more writes than this, readers would lose the line to the writers anyway. */
  private static final double MAX_WRITE_SHARE = 0.1;

  /** The share of writes up to which the benchmark shows that {@code bravo} helps. */
  private static final double BRAVO_WRITE_SHARE = 0.001;

  private static final String READ_WRITE_LOCK = "java.util.concurrent.locks.ReentrantReadWriteLock";
  private static final String STAMPED_LOCK = "java.util.concurrent.locks.StampedLock";
  private static final Set<String> SYNCHRONIZERS =
      Set.of("AbstractQueued", "AbstractOwnable", "ReentrantReadWriteLock$");

  private LineRules() {}

  /** The share of one CPU that the entry spent moving cache lines, while it was in use. */
  public static double cpuShare(Report report, LockReport lock) {
    return Transfers.totalNanos(lock) / activeNanos(report, lock);
  }

  static List<Finding> of(Report report, LockReport lock) {
    Transfers transfers = lock.transfers();
    if (transfers == null || lock.samples() < MIN_SAMPLES) {
      return List.of();
    }
    List<Finding> findings = new ArrayList<>();
    double falseNanos = transfers.falseSharingNanos();
    if (!transfers.pairs().isEmpty() && matters(report, lock, falseNanos)) {
      findings.add(falseSharing(report, lock, falseNanos, transfers.pairs().get(0)));
    }
    double trueNanos = transfers.nanos() - falseNanos;
    if (lock.key().shared()
        && matters(report, lock, trueNanos)
        && writeShare(report, lock) <= MAX_WRITE_SHARE) {
      findings.add(
          trueNanos > falseNanos ? 0 : findings.size(), readersCollide(report, lock, trueNanos));
    }
    return findings;
  }

  private static boolean matters(Report report, LockReport lock, double nanosEach) {
    double lost = nanosEach * (double) lock.counts().acquisitions();
    return lost >= MIN_LOST_NANOS && lost >= MIN_CPU_SHARE * activeNanos(report, lock);
  }

  /** Slices in which the lock was idle are not kept. Those of merged runs can overlap. */
  static double activeNanos(Report report, LockReport lock) {
    double run = (double) Math.max(1, report.run().durationMillis());
    double active = lock.slices().stream().mapToDouble(s -> (double) s.durationMillis()).sum();
    return 1e6 * (active > 0 ? Math.min(run, active) : run);
  }

  private static String loss(Report report, LockReport lock, double nanosEach) {
    double lost = nanosEach * (double) lock.counts().acquisitions();
    return "That costs about %s in each of %s acquisitions, which is %s of a CPU."
        .formatted(
            Units.nanos(nanosEach),
            Units.count(lock.counts().acquisitions()),
            Figures.wholePercent(lost / activeNanos(report, lock)));
  }

  private static Finding falseSharing(Report report, LockReport lock, double nanos, Pair pair) {
    boolean sameName = pair.otherLock().equals(lock.key().name());
    String other =
        switch (pair.between()) {
          case OBJECTS -> sameName ? " of another " + pair.otherLock() : " of " + pair.otherLock();
          case FIELDS -> sameName ? "" : " of " + pair.otherLock();
          case ELEMENTS -> sameName ? ", at another index" : " of " + pair.otherLock();
        };
    return new Finding(
        Kind.FALSE_SHARING,
        "%s of %s shares a cache line with %s%s."
            .formatted(pair.variable(), lock.key().name(), pair.otherVariable(), other),
        "Threads that use only one of the two keep taking the line from each other. "
            + loss(report, lock, nanos),
        howToPart(pair));
  }

  private static String howToPart(Pair pair) {
    return switch (pair.between()) {
      case ELEMENTS ->
          "Space the elements 128 bytes apart: use every 32nd of an int array, or every 16th of a long array.";
      case FIELDS ->
          "Put 128 bytes between the two fields. The JVM reorders the fields of one class, so declare one in a superclass, 16 unused long fields in a class between, and the other in the subclass.";
      case OBJECTS ->
          "Keep the objects 128 bytes apart: "
              + (isInSynchronizer(pair.variable())
                  ? "make each lock an instance of a subclass that adds 16 unused long fields. Its state is in an inner object, which a collector can put beside another's all the same, so check with a new run."
                  : "give the class that holds the variable, or a subclass of it, 16 unused long fields.");
    };
  }

  private static boolean isInSynchronizer(String variable) {
    return SYNCHRONIZERS.stream().anyMatch(variable::startsWith);
  }

  private static Finding readersCollide(Report report, LockReport lock, double nanos) {
    double writes = writeShare(report, lock);
    return new Finding(
        Kind.READERS_COLLIDE,
        "Readers of this lock slow each other down, though none waits for another.",
        "Each one writes to the lock to count itself in and out, which takes its cache line from the others. %s Writers make %s of the acquisitions."
            .formatted(loss(report, lock, nanos), writes == 0 ? "none" : Units.percent(writes)),
        forReaders(lock, writes));
  }

  private static String forReaders(LockReport lock, double writes) {
    String withoutLock =
        "publish an immutable copy of the data in a volatile field, so that readers take no lock.";
    if (lock.key().type().startsWith(STAMPED_LOCK)) {
      return "Read with `tryOptimisticRead` and `validate`, which write nothing. Or " + withoutLock;
    } else if (lock.key().type().startsWith(READ_WRITE_LOCK)
        && !"bravo".equals(lock.key().algorithm())
        && !Advice.inTheJdk(lock.key().name())
        && writes <= BRAVO_WRITE_SHARE) {
      return "Try `bravo`, whose readers each write a line of their own: `swapReadWrite=%s:bravo` in staging, and `Locks.readWrite(\"bravo\")` in the source. Or %s"
          .formatted(Advice.pattern(lock.key().name()), withoutLock);
    }
    return "Take the lock once for several reads, or use a `StampedLock`'s optimistic reads. Or "
        + withoutLock;
  }

  private static double writeShare(Report report, LockReport lock) {
    double writes =
        report.blockers(lock).stream().mapToDouble(w -> (double) w.counts().acquisitions()).sum();
    return writes / Math.max(1, writes + (double) lock.counts().acquisitions());
  }
}
