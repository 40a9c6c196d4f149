package io.rmrscope.findings;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Share;
import io.rmrscope.report.Units;
import io.rmrscope.text.Printable;
import io.rmrscope.text.Unqualified;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewords a lock's findings around who held it, with advice that its reader is able to follow. */
final class Attribution {
  /** A method with less of the blame is one of many. */
  private static final double MIN_SHARE = 0.25;

  private static final int FEW_STACKS = 20;

  private static final String WHILE_FREE = "while it was free, and the next thread had yet to run.";

  /** The findings that a holder can explain. */
  private static final Set<Kind> ABOUT_HOLDERS =
      EnumSet.of(
          Kind.STILL_WAITING,
          Kind.EXHAUSTED,
          Kind.LONG_HOLD,
          Kind.CONTENDED,
          Kind.RARE_STALL,
          Kind.REFUSED);

  private final LockReport lock;
  private final Contention waited;
  private final Taker taker;
  private final Optional<Culprit> culprit;

  Attribution(LockReport lock, Contention waited) {
    this.lock = lock;
    this.waited = waited;
    this.taker = Taker.of(lock);
    this.culprit = Culprit.inCode(lock).filter(method -> method.share() >= MIN_SHARE);
  }

  /** The instance that has most of the waiting, if there are others. */
  static Optional<Blame.Instance> worstInstance(LockReport lock, Contention waited) {
    Blame blame = lock.blame();
    if (blame == null || Math.max(blame.instanceCount(), blame.instances().size()) < 2) {
      return Optional.empty();
    }
    // Of two, one always has the greater half.
    return blame.instances().stream()
        .findFirst()
        .filter(worst -> (double) worst.waitedNanos() > 2.0 / 3 * (double) waited.waitedNanos());
  }

  /** Whether the culprit slept, parked or did I/O while it held the lock. */
  boolean holderBlocks() {
    return culprit.filter(method -> Activity.mainOf(method.shares()).blocks()).isPresent();
  }

  List<Finding> apply(List<Finding> findings) {
    List<Finding> all = new ArrayList<>(findings);
    all.replaceAll(f -> ABOUT_HOLDERS.contains(f.kind()) ? f.withAdvice(advice(f)) : f);
    Finding first = all.get(0);
    boolean aboutTime =
        ABOUT_HOLDERS.contains(first.kind())
            || first.kind() == Kind.SHORT_OF_CPU
            || first.kind() == Kind.LEAK;
    if (aboutTime && lock.blame() != null && waited.waitedNanos() > 0) {
      all.set(0, lead(first));
    }
    return all;
  }

  private Finding lead(Finding finding) {
    String total =
        "%s%s waited for %s"
            .formatted(
                waited.estimated() ? "About " : "",
                Units.nanos(waited.waitedNanos()),
                Unqualified.name(lock.key().name()));
    Optional<Culprit> named = culprit.filter(method -> ABOUT_HOLDERS.contains(finding.kind()));
    Optional<Blame.Instance> instance = worstInstance(lock, waited);
    // The holds of all instances together say nothing about one of them.
    boolean averaged = instance.isPresent() && finding.kind() == Kind.LONG_HOLD;
    Optional<Culprit> handOver =
        Culprit.of(lock)
            .filter(most -> most.kind() == Share.Kind.HAND_OVER && most.share() > 0.5)
            .filter(most -> named.isEmpty() && finding.kind() == Kind.CONTENDED);
    String evidence =
        Stream.of(
                named.map(Attribution::doing).or(this::unknownHolder),
                named.isPresent() ? fewStacks() : whereWaited(),
                instance.map(this::describe),
                Optional.of(averaged ? Figures.waits(lock, waited) : finding.evidence()))
            .flatMap(Optional::stream)
            .collect(Collectors.joining(" "));
    String headline =
        named
            .map(this::whileHeld)
            .or(() -> handOver.map(most -> most.percent() + " " + WHILE_FREE))
            .map(cause -> total + "; " + cause)
            .orElse(total + ". " + finding.headline());
    return new Finding(finding.kind(), headline, evidence, finding.advice());
  }

  private String whileHeld(Culprit method) {
    List<String> via = method.largest().via();
    String held =
        switch (lock.kind()) {
          case LOCK, MONITOR -> "held it";
          case SEMAPHORE -> "held a permit";
          case POOL -> "had borrowed from it";
        };
    return "%s while %s %s."
        .formatted(method.percent(), method.text(), via.isEmpty() ? held : "held up its holder");
  }

  private static String doing(Culprit method) {
    String thread = method.thread();
    String seen = thread == null ? "" : ", in thread " + Printable.quote(thread);
    String activity = Activity.mainOf(method.shares()).words();
    List<String> via = method.largest().via();
    if (via.isEmpty()) {
      return "The holder was " + activity + seen + ".";
    }
    String chain =
        via.stream()
            .map(Unqualified::name)
            .collect(Collectors.joining(", whose holder was waiting for "));
    return "The holder was waiting for %s, whose holder was %s%s.".formatted(chain, activity, seen);
  }

  private Optional<String> fewStacks() {
    long stacks = lock.blame() == null ? 0 : lock.blame().holderStacks();
    return Optional.of(
            "That share is rough, as it rests on " + Units.counted(stacks, "stack") + ".")
        .filter(caveat -> stacks > 0 && stacks < FEW_STACKS);
  }

  private Optional<String> unknownHolder() {
    return Culprit.of(lock)
        .filter(most -> most.kind() == Share.Kind.UNKNOWN)
        .map(most -> "For %s of that the holder is unknown.".formatted(most.percent()));
  }

  /** Without a culprit, the waiters have the only line of code to go to. */
  private Optional<String> whereWaited() {
    Blame blame = lock.blame();
    return Culprit.byMethod(blame == null ? List.of() : blame.waiters()).stream()
        .filter(method -> method.isCode() && method.share() >= MIN_SHARE)
        .findFirst()
        .map(method -> "%s of the waiting was in %s.".formatted(method.percent(), method.text()));
  }

  private String describe(Blame.Instance worst) {
    long count = lock.blame() == null ? 0 : lock.blame().instanceCount();
    double share = Math.min(1, (double) worst.waitedNanos() / (double) waited.waitedNanos());
    return "One %s has %s of the waiting: %s."
        .formatted(
            count < 2 ? "instance" : "of its " + Units.count(count) + " instances",
            Figures.wholePercent(share),
            worst.label());
  }

  private String advice(Finding finding) {
    if (Permits.isFor(lock)) {
      return Permits.advice(taker, culprit);
    }
    List<String> via = culprit.map(method -> method.largest().via()).orElse(List.of());
    if (!via.isEmpty()) {
      return "Start with %s: this lock's holder waits for it."
          .formatted(Unqualified.name(via.get(via.size() - 1)));
    } else if (taker.isApplication()) {
      return culprit.map(Attribution::shortenHold).orElse(finding.advice());
    }
    return culprit
            .filter(taker::callsBack)
            .map(method -> "Your " + method.text() + " runs under the lock: make it quicker. ")
            .orElse("")
        + taker.remedy();
  }

  private static String shortenHold(Culprit method) {
    Share.Site site = method.site();
    String where = site == null ? "" : Culprit.describe(site);
    return switch (Activity.mainOf(method.shares())) {
      case SLEEPING, PARKED, AWAITING ->
          "Release the lock before %s sleeps or waits.".formatted(where);
      case SOCKET_IO, FILE_IO ->
          "In %s, do the I/O outside the lock, and take it only to read or store the result."
              .formatted(where);
      case LOADING_CLASSES ->
          "Load the classes that %s needs before it takes the lock.".formatted(where);
      case RUNNING ->
          "Do less under the lock in %s, or split the data that it guards over several locks."
              .formatted(where);
    };
  }
}
