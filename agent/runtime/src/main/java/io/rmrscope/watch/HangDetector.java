package io.rmrscope.watch;

import io.rmrscope.report.Hang;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds deadlocks, abandoned locks and stuck ones, from one look to the next. */
final class HangDetector {
  private static final long STUCK_NANOS = 2_000_000_000L;

  /** A lock is looked into once it has stood still this long, and then this often. */
  private static final long CHECK_NANOS = 200_000_000;

  private static final int MAX_HANGS = 32;

  private final HolderFinder finder;
  private final HangWitness witness;
  private final Pacer checks = new Pacer(CHECK_NANOS);
  private final IdentityHashMap<Object, Standstill> standstills = new IdentityHashMap<>();

  /** Read by whoever makes a report. */
  private volatile List<FoundHang> hangs = List.of();

  private volatile int unlisted;

  private record Candidate(Hang.Kind kind, List<Standstill> locks) {}

  HangDetector(HolderFinder finder, HangWitness witness) {
    this.finder = finder;
    this.witness = witness;
  }

  List<FoundHang> hangs() {
    return hangs;
  }

  boolean isIdle() {
    return standstills.isEmpty() && hangs.isEmpty();
  }

  /** How many more hangs there are than are listed. */
  int unlisted() {
    return unlisted;
  }

  /** {@code elapsed} leaves out any pause of the whole JVM, in which nothing could be released. */
  void look(Look look, long now, long elapsed) {
    standstills
        .entrySet()
        .removeIf(each -> !each.getValue().goesOn(look.locks.get(each.getKey()), elapsed));
    look.locks.forEach(
        (lock, waited) -> standstills.computeIfAbsent(lock, unused -> new Standstill(waited)));
    if (checks.nanosUntilDue(now) <= 0) {
      long start = System.nanoTime();
      checks.begin(now);
      List<Candidate> found = check(look);
      checks.end(System.nanoTime() - start);
      unlisted = Math.max(0, found.size() - MAX_HANGS);
      hangs =
          found.stream()
              .limit(MAX_HANGS)
              .map(hang -> witness.describe(hang.kind, hang.locks, look, now))
              .toList();
      witness.forgetOthers(now);
    }
  }

  private List<Candidate> check(Look look) {
    standstills
        .values()
        .removeIf(
            each -> each.nanos >= CHECK_NANOS && !each.isStillWith(finder.of(each.lock, look)));
    List<Standstill> still =
        standstills.values().stream().filter(each -> each.holders != null).toList();
    WaitGraph graph = new WaitGraph(still, look, STUCK_NANOS);
    Map<Standstill, Hang.Kind> kinds = new HashMap<>();
    for (Standstill each : still) {
      boolean inCycle = graph.isInCycle(each);
      if (inCycle && each.inCycle) {
        kinds.put(each, Hang.Kind.DEADLOCK);
      } else if (isAbandoned(each)) {
        kinds.put(each, Hang.Kind.ABANDONED);
      } else if (each.nanos >= STUCK_NANOS && !inCycle) {
        kinds.put(each, Hang.Kind.STUCK);
      }
      each.inCycle = inCycle;
    }
    List<Candidate> found = new ArrayList<>();
    for (List<Standstill> locks : graph.components()) {
      Optional<Hang.Kind> kind =
          locks.stream().map(kinds::get).filter(Objects::nonNull).min(Comparator.naturalOrder());
      if (kind.isPresent()) {
        locks.sort(
            Comparator.comparing((Standstill each) -> !each.inCycle && graph.leadsOn(each))
                .thenComparing(each -> -each.lock.waits.size())
                .thenComparing(each -> each.lock.hash()));
        found.add(new Candidate(kind.get(), locks));
      }
    }
    found.sort(
        Comparator.comparing(Candidate::kind)
            .thenComparing(
                hang -> -hang.locks.stream().mapToInt(each -> each.lock.waits.size()).sum()));
    return found;
  }

  /** Where another thread could release for the one that ended, it has had time to. */
  private static boolean isAbandoned(Standstill standstill) {
    List<Thread> holders = standstill.holdingThreads();
    long ended = holders.stream().filter(thread -> !thread.isAlive()).count();
    return ended > 0
        && (ended == holders.size() || !standstill.lock.hasPermits())
        && (standstill.evidence() == Holders.Evidence.OWNER || standstill.nanos >= STUCK_NANOS)
        && holders.stream().allMatch(thread -> thread.isAlive() || standstill.stillHolds(thread));
  }
}
