package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.Units;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The rules for semaphores and pools, which run out where a lock is held. */
final class Permits {
  private static final long LEAK_MILLIS = 2_000;
  private static final long LONG_WAIT_NANOS = 1_000_000_000;

  private Permits() {}

  static boolean isFor(LockReport lock) {
    return lock.kind() == LockReport.Kind.SEMAPHORE || lock.kind() == LockReport.Kind.POOL;
  }

  /** A semaphore's failures include tries that never waited, so only a pool's are sure to count. */
  static boolean timesOut(LockReport lock, Contention waited) {
    return lock.kind() == LockReport.Kind.POOL && lock.counts().failed() > 0 && waited.waits() > 0;
  }

  static Finding exhausted(LockReport lock, Contention waited) {
    LockReport.Counts counts = lock.counts();
    return new Finding(
        Kind.EXHAUSTED,
        isPool(lock) ? "The pool runs out." : "The semaphore runs out of permits.",
        (counts.failed() == 0 ? "" : WaitRules.attempts(counts) + " ")
            + Figures.waits(lock, waited),
        advice(Taker.of(lock), Optional.empty()));
  }

  /** Timed waits end and begin again, so a leak behind them need not show as a hang. */
  static boolean ranDry(LockReport lock) {
    List<Slice> slices = lock.slices();
    long dryMillis = 0;
    for (int i = slices.size() - 1; i >= 0 && slices.get(i).acquisitions() == 0; i--) {
      Long waitedNanos = slices.get(i).waitedNanos();
      dryMillis += waitedNanos != null && waitedNanos > 0 ? slices.get(i).durationMillis() : 0;
    }
    return !lock.seesOnlyContended() && lock.counts().failed() > 0 && dryMillis >= LEAK_MILLIS;
  }

  /** A thread that forgot to give back is a holder still when it comes to ask for the next. */
  static boolean holdersAskAgain(LockReport lock, Contention waited) {
    List<String> asking = Taker.of(lock).stack();
    return waited.longestOpenNanos() >= LONG_WAIT_NANOS
        && !asking.isEmpty()
        && Culprit.of(lock)
            .filter(most -> most.share() > 0.5)
            .filter(most -> Taker.asking(most.largest().stack()).equals(asking))
            .isPresent();
  }

  static Finding leak(LockReport lock) {
    return new Finding(
        Kind.LEAK,
        isPool(lock)
            ? "Nothing comes back to the pool, which looks like a leak."
            : "No permit comes back, which looks like a leak.",
        lock.counts().failed() > 0
            ? WaitRules.attempts(lock.counts())
            : "It ran dry after %s."
                .formatted(Units.counted(lock.counts().acquisitions(), "acquisition")),
        leakAdvice(lock));
  }

  static String leakAdvice(LockReport lock) {
    Taker taker = Taker.of(lock);
    String where =
        Culprit.siteIn(taker.stack())
            .map(site -> ", starting at " + Culprit.describe(site))
            .orElse("");
    return "Look for a path that %s%s. Or every holder may be blocked.%s"
        .formatted(
            isPool(lock)
                ? "borrows and does not give back in a `finally` or a try-with-resources"
                : "acquires and does not `release` in a `finally`",
            where,
            Remedies.toFindLeak(library(taker)).map(setting -> " " + setting).orElse(""));
  }

  static String advice(Taker taker, Optional<Culprit> culprit) {
    String sooner = culprit.map(method -> " in " + method.text()).orElse("");
    if (isPool(taker.lock())) {
      return "Give back what is borrowed sooner%s. %s"
          .formatted(
              sooner,
              Remedies.toEnlargePool(library(taker))
                  .orElse("If what lies behind the pool can take more, make it larger."));
    }
    return taker.isApplication()
        ? "Release the permit sooner%s. If what it protects can take more, add permits."
            .formatted(sooner)
        : "The semaphore is a limit inside a library. Look for the setting that raises it, or make"
            + " fewer calls at once.";
  }

  /** What can tell whose pool it is. A semaphore's frames could be any library's. */
  private static List<String> library(Taker taker) {
    return isPool(taker.lock())
        ? Stream.concat(Stream.of(taker.lock().key().type()), taker.foreignFrames().stream())
            .toList()
        : List.of();
  }

  private static boolean isPool(LockReport lock) {
    return lock.kind() == LockReport.Kind.POOL;
  }
}
