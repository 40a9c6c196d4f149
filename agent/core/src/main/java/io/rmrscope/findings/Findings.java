package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Turns;
import io.rmrscope.report.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a lock's figures into findings. The thresholds are listed in docs/findings.md. */
public final class Findings {
  private static final long RARE_STALL_NANOS = 100_000_000;
  private static final long LONG_STALL_NANOS = 1_000_000_000;
  private static final long MIN_WAITED_NANOS = 100_000_000;
  private static final double MIN_THREADS = 0.05;
  private static final double MIN_THREADS_IF_LONG = 0.02;
  private static final double BURST_THREADS = 0.5;
  private static final long BURST_MILLIS = 1_000;
  private static final long MIN_REFUSALS = 100;
  private static final long MIN_SAMPLES = 30;

  private Findings() {}

  /** The findings for one entry of {@code report}: at least one, the most pressing first. */
  public static List<Finding> of(Report report, LockReport lock) {
    if (Turns.BETWEEN_TURNS.equals(lock.key().algorithm())
        && HangRules.hung(report, lock).isEmpty()) {
      return List.of(
          nothingToFix(
              "This counts for no algorithm.",
              "It has the moments after each change of turn, in which waiters move over."));
    }
    Queueing queueing = Queueing.of(report, lock);
    List<Finding> findings = new ArrayList<>(find(report, lock, queueing));
    findings.replaceAll(finding -> FissileAdvice.addTo(finding, report, lock, queueing));
    if (queueing.waited().estimated() && queueing.waited().waitedNanos() > 0) {
      findings.replaceAll(finding -> finding.withCaveat(Figures.whyEstimated(lock)));
    }
    return withLineTraffic(report, lock, queueing.waited(), findings);
  }

  /** Moving cache lines costs time whether or not anyone waits. The greater loss comes first. */
  private static List<Finding> withLineTraffic(
      Report report, LockReport lock, Contention waited, List<Finding> ofWaiting) {
    List<Finding> ofLines = LineRules.of(report, lock);
    Kind first = ofWaiting.get(0).kind();
    if (ofLines.isEmpty() || !first.problem()) {
      return List.copyOf(ofLines.isEmpty() ? ofWaiting : ofLines);
    }
    boolean linesFirst =
        !first.hang() && Transfers.totalNanos(lock) > (double) waited.waitedNanos();
    return (linesFirst ? Stream.of(ofLines, ofWaiting) : Stream.of(ofWaiting, ofLines))
        .flatMap(List::stream)
        .toList();
  }

  /** The findings' labels, for a table cell. */
  public static String labels(List<Finding> findings) {
    return findings.stream().map(f -> f.kind().label()).collect(Collectors.joining(", "));
  }

  private static List<Finding> find(Report report, LockReport lock, Queueing queueing) {
    Optional<Finding> hang = HangRules.hung(report, lock);
    if (hang.isPresent()) {
      boolean leaks = Permits.isFor(lock) && hang.get().kind() != Kind.DEADLOCK;
      return leaks ? List.of(hang.get(), Permits.leak(lock)) : List.of(hang.get());
    }
    List<Finding> findings = byFigures(report, lock, queueing);
    if (!findings.get(0).kind().problem()) {
      return findings;
    }
    Attribution attribution = new Attribution(lock, queueing.waited());
    // An earlier release's entry keeps the verdict that scripts have had from it.
    boolean judged = lock.blame() != null && findings.get(0).kind() != Kind.REFUSED;
    if (judged && !worthActingOn(lock, queueing, attribution)) {
      return List.of(
          nothingToFix(
              "Threads wait too little for this lock to act on.",
              Figures.waits(lock, queueing.waited())));
    }
    return MonitorRules.anonymous(lock, queueing)
        .map(List::of)
        .orElseGet(() -> attribution.apply(findings));
  }

  /** In a busy service most locks are waited for a little, and the reader has time for a few. */
  private static boolean worthActingOn(
      LockReport lock, Queueing queueing, Attribution attribution) {
    Contention waited = queueing.waited();
    long longest = Math.max(lock.stalls().maxNanos(), waited.longestOpenNanos());
    return Permits.timesOut(lock, waited)
        || longest >= (attribution.holderBlocks() ? RARE_STALL_NANOS : LONG_STALL_NANOS)
        || (waited.waitedNanos() >= LONG_STALL_NANOS && queueing.threads() >= MIN_THREADS_IF_LONG)
        || (waited.waitedNanos() >= MIN_WAITED_NANOS
            && (queueing.threads() >= MIN_THREADS
                || lock.slices().stream().anyMatch(Findings::isBurst)));
  }

  private static boolean isBurst(LockReport.Slice slice) {
    Long nanos = slice.waitedNanos();
    double millis = (double) Math.max(BURST_MILLIS, slice.durationMillis());
    return nanos != null && (double) nanos >= BURST_THREADS * millis * 1e6;
  }

  private static List<Finding> byFigures(Report report, LockReport lock, Queueing queueing) {
    Contention waited = queueing.waited();
    List<Finding> findings = new ArrayList<>();
    if (Permits.isFor(lock) && (Permits.ranDry(lock) || Permits.holdersAskAgain(lock, waited))) {
      return List.of(Permits.leak(lock));
    }
    WaitRules.stillWaiting(lock, waited).ifPresent(findings::add);
    Optional<Finding> excuse =
        MonitorRules.classLoading(lock, waited).or(() -> WaitRules.idleWorkers(lock, queueing));
    if (findings.isEmpty() && excuse.isPresent()) {
      return List.of(excuse.get());
    }
    if (!Permits.isFor(lock)) {
      findings.addAll(queueing.contended() ? causes(report, lock, queueing) : List.of());
    } else if (queueing.contended() || Permits.timesOut(lock, waited)) {
      findings.add(
          WaitRules.waking(lock, queueing)
              .filter(finding -> finding.kind() == Kind.SHORT_OF_CPU)
              .orElseGet(() -> Permits.exhausted(lock, waited)));
      WaitRules.givingUp(lock, waited).ifPresent(findings::add);
    }
    if (findings.isEmpty()) {
      findings.add(queueing.contended() ? contended(lock, queueing) : uncontended(lock, queueing));
    }
    return findings;
  }

  private static List<Finding> causes(Report report, LockReport lock, Queueing queueing) {
    List<Finding> causes = new ArrayList<>();
    Optional<Finding> holderOrScheduler =
        WaitRules.waking(lock, queueing).or(() -> HoldRules.longHold(report, lock, queueing));
    holderOrScheduler.ifPresent(causes::add);
    Advice advice = new Advice(report, lock, queueing, holderOrScheduler.isPresent());
    TrafficRules.remoteSpin(lock, advice).ifPresent(causes::add);
    TrafficRules.crossNode(report, lock, advice).ifPresent(causes::add);
    WaitRules.givingUp(lock, queueing.waited()).ifPresent(causes::add);
    return causes;
  }

  private static Finding contended(LockReport lock, Queueing queueing) {
    if (lock.kind() == LockReport.Kind.MONITOR) {
      return MonitorRules.contended(lock, queueing.waited());
    }
    return HoldRules.slowHolder(lock, queueing)
        .orElseGet(
            () ->
                new Finding(
                    Kind.CONTENDED,
                    "Threads queue for this lock, with no sign that its algorithm is at fault.",
                    Figures.waits(lock, queueing.waited()),
                    "Take it less often, or split the data that it guards over several locks."
                        + " Check too whether more threads are runnable than there are CPUs."));
  }

  private static Finding uncontended(LockReport lock, Queueing queueing) {
    LockReport.Counts counts = lock.counts();
    Contention waited = queueing.waited();
    if (waited.waitedNanos() > 0 && lock.stalls().maxNanos() >= RARE_STALL_NANOS) {
      return WaitRules.waking(lock, queueing).orElseGet(() -> rareStall(lock, waited));
    }
    if (!counts.contendedOnly()
        && counts.failed() >= MIN_REFUSALS
        && counts.failed() > counts.acquisitions()) {
      return new Finding(
          Kind.REFUSED,
          "Most attempts to take this lock fail.",
          WaitRules.attempts(counts),
          "That is harmless if callers skip the work when the lock is busy. If they retry or give"
              + " up on a request, shorten the hold: time between attempts is not counted as"
              + " waiting.");
    }
    // Where every wait was measured, the verdict needs no traced passage.
    boolean thin = lock.samples() < MIN_SAMPLES && counts.traced() < counts.acquisitions();
    boolean traces =
        (lock.kind() == LockReport.Kind.LOCK && !counts.contendedOnly()) || lock.blame() == null;
    if (traces
        && (counts.acquisitions() == 0
            || (thin && (waited.estimated() || lock.contention() == null)))) {
      return new Finding(
          Kind.TOO_FEW,
          "Too little was traced to judge this lock.",
          "%s of %s acquisitions were traced."
              .formatted(Units.count(counts.traced()), Units.count(counts.acquisitions())),
          "Run for longer, or with `mode=exact`.");
    }
    String taken =
        "It was %s %s."
            .formatted(
                lock.seesOnlyContended() ? "found busy" : "taken",
                Units.counted(counts.acquisitions(), "time"));
    return waited.waitedNanos() == 0
        ? nothingToFix("No thread was seen to wait for this lock.", taken)
        : nothingToFix(
            "Threads hardly wait for this lock.", taken + " " + Figures.waits(lock, waited));
  }

  private static Finding rareStall(LockReport lock, Contention waited) {
    return new Finding(
        Kind.RARE_STALL,
        "This lock is usually free, but has kept a thread waiting for a long time.",
        Figures.waits(lock, waited),
        "Look for a slow path under the lock, or a garbage collection pause at that time.");
  }

  private static Finding nothingToFix(String headline, String evidence) {
    return new Finding(Kind.NOTHING_TO_FIX, headline, evidence, "Nothing to fix here.");
  }
}
