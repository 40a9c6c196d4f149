package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Hang;
import io.rmrscope.report.Hang.HungThread;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The finding for a lock that is part of a hang. */
final class HangRules {
  private static final int HOLDERS = 4;

  private HangRules() {}

  /** The surest hang that names the lock. */
  static Optional<Finding> hung(Report report, LockReport lock) {
    return Hangs.of(report).stream()
        .filter(hang -> hang.locks().contains(lock.key().name()))
        .findFirst()
        .map(
            hang ->
                new Finding(kind(hang), Hangs.headline(hang), evidence(hang), advice(hang, lock)));
  }

  private static Kind kind(Hang hang) {
    return switch (hang.kind()) {
      case DEADLOCK -> Kind.DEADLOCK;
      case ABANDONED -> Kind.ABANDONED;
      case STUCK -> Kind.STUCK;
    };
  }

  private static String evidence(Hang hang) {
    List<HungThread> holders = Hangs.holders(hang);
    if (holders.isEmpty()) {
      return "No holder is known.";
    }
    return holders.stream()
        .limit(HOLDERS)
        .map(thread -> "Thread " + Hangs.describe(thread) + doing(thread) + ".")
        .collect(Collectors.joining(" "));
  }

  private static String doing(HungThread thread) {
    return thread.waitsFor() != null || thread.stack().isEmpty()
        ? ""
        : ", and is " + Activity.of(thread.stack()).words();
  }

  private static String advice(Hang hang, LockReport lock) {
    if (Permits.isFor(lock) && hang.kind() != Hang.Kind.DEADLOCK) {
      return Permits.leakAdvice(lock);
    }
    boolean ours = Taker.of(lock).isApplication();
    return switch (hang.kind()) {
      case DEADLOCK ->
          "It will not end by itself: save this report, and restart. " + breakCycle(hang, ours);
      case ABANDONED ->
          "No thread can release it now: save this report, and restart. "
              + (ours
                  ? "Then put the `unlock` in a `finally` block."
                  : "Then look in the log for the error that ended the thread.");
      case STUCK ->
          "Find out from the holder's stack what it is waiting for, and give that call a timeout.";
    };
  }

  private static String breakCycle(Hang hang, boolean ours) {
    if (Hangs.holders(hang).size() == 1) {
      return "Then release the lock before asking for it again: a read lock cannot be upgraded.";
    }
    return ours
        ? "Then take these locks in one order everywhere, or release one before taking the next."
        : "Then keep your code that runs under one of these locks from taking another of them.";
  }
}
