package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.BlameSamples;
import io.rmrscope.sites.HoldSites;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Shares out the time waited among holders and waiters.
 *
 * <p>Each look stands for the time since the last one, once for each thread that waits. If the lock
 * is free, that time is a hand-over. Else the lock's recorder is owed it. When the debt reaches a
 * threshold, one of the recorder's waits is picked at random, and the stack of its lock's holder is
 * charged with all of it. So stacks fall in proportion to time waited, however far apart the budget
 * puts them. Waiters' stacks are taken in the same way, but count for less.
 */
final class BlameSampler {
  private static final int RECORDERS_PER_LOOK = 32;
  private static final int HOLDERS_AT_ONCE = 8;
  private static final int MAX_UNJUDGED = 64;

  /** How often to try for the stack of a holder that keeps letting go, while stacks are cheap. */
  private static final int TRIES = 4;

  /** Each stack of a recorder spaces the later ones by this much more, up to a limit. */
  private static final long REST_PER_STACK_NANOS = 200_000;

  private static final long LONGEST_REST_NANOS = 100_000_000;

  /** A debt this many times too small goes along with one that is due, in the same safepoint. */
  private static final int ALONG = 8;

  /** Only a debt this many times the threshold is worth a safepoint for a waiter alone. */
  private static final int WAITER_ALONE = 8;

  private final HolderFinder finder;
  private final StackBudget stacks;
  private final HoldSites sites;
  private final SplittableRandom random = new SplittableRandom(System.nanoTime());

  /** Stacks that wait for class files. */
  private final Deque<Catch> unjudged = new ArrayDeque<>();

  /** A recorder's waits at one look, and those of them whose lock is held. */
  private record Waiting(BlameSamples samples, List<Wait> all, List<Wait> keptOut) {
    boolean holderIsDue(int leeway) {
      return !keptOut.isEmpty() && samples.owedNanos * leeway >= samples.dueNanos;
    }
  }

  /** A lock that was picked, and the time waited that its holder is to be charged with. */
  private record Pick(WaitedLock lock, BlameSamples samples, long nanos) {}

  private record Suspects(Holders holders, List<HolderChain> chains) {}

  BlameSampler(HolderFinder finder, StackBudget stacks, HoldSites sites) {
    this.finder = finder;
    this.stacks = stacks;
    this.sites = sites;
  }

  boolean isIdle() {
    return unjudged.isEmpty();
  }

  void sample(Look look, long elapsed) {
    judgeEarlier();
    Collection<Waiting> recorders = owe(look, elapsed);
    recorders.removeIf(each -> !stacks.maySearch(each.samples));
    if (!stacks.hasCredit() || recorders.stream().noneMatch(this::isDue)) {
      return;
    }
    List<Waiting> chosen =
        recorders.stream()
            .filter(
                each ->
                    each.holderIsDue(ALONG)
                        || each.samples.waiterOwedNanos >= each.samples.dueNanos)
            .sorted(Comparator.comparingLong(each -> -each.samples.owedNanos))
            .limit(RECORDERS_PER_LOOK)
            .toList();
    List<Pick> picks = new ArrayList<>();
    for (Waiting each : chosen) {
      if (each.holderIsDue(ALONG)) {
        picks.add(pick(each, look));
      }
    }
    List<Wait> waiters = chosen.stream().map(each -> waiterAmong(each.all)).toList();
    blameHolders(picks, look, waiters.stream().filter(wait -> wait.stack == null).toList());
    waiters.forEach(BlameSampler::blameWaiter);
    double jitter = random.nextDouble(0.5, 1.5);
    for (Waiting each : chosen) {
      long settled = Math.min(LONGEST_REST_NANOS, each.samples.rounds++ * REST_PER_STACK_NANOS);
      each.samples.waiterOwedNanos = 0;
      each.samples.dueNanos =
          (long) (jitter * (double) Math.max(stacks.restNanos(), settled) * each.all.size());
    }
  }

  private boolean isDue(Waiting recorder) {
    BlameSamples samples = recorder.samples;
    return (recorder.holderIsDue(1) && stacks.isWorth(samples.owedNanos))
        || ((stacks.restNanos() <= LONGEST_REST_NANOS || !samples.hasWaiter())
            && samples.waiterOwedNanos / WAITER_ALONE >= samples.dueNanos
            && stacks.isWorth(samples.waiterOwedNanos / WAITER_ALONE));
  }

  private Collection<Waiting> owe(Look look, long elapsed) {
    Map<LockRecorder, Waiting> recorders = new HashMap<>();
    for (WaitedLock lock : look.locks.values()) {
      boolean free = finder.looksFree(lock);
      lock.waits.stream()
          .collect(Collectors.groupingBy(WaitedLock::recorderOf))
          .forEach(
              (recorder, waits) -> {
                BlameSamples samples = recorder.samples();
                samples.saw(lock.hash(), lock.className(), waits.size() * elapsed, free);
                Waiting waiting =
                    recorders.computeIfAbsent(
                        recorder,
                        unused -> new Waiting(samples, new ArrayList<>(), new ArrayList<>()));
                waiting.all.addAll(waits);
                waiting.keptOut.addAll(free ? List.of() : waits);
                if (!samples.hasWaiter()) {
                  waits.forEach(BlameSampler::blameWaiter); // One may have taken its own stack.
                }
              });
    }
    return recorders.values();
  }

  private Pick pick(Waiting recorder, Look look) {
    Wait wait = recorder.keptOut.get(random.nextInt(recorder.keptOut.size()));
    Pick pick = new Pick(look.lockOf(wait), recorder.samples, recorder.samples.owedNanos);
    recorder.samples.owedNanos = 0;
    WaitedLock.recorderOf(wait).askForOwner(pick.lock.hash());
    return pick;
  }

  /** The first stacks that it takes include those of {@code waiters}. */
  private void blameHolders(List<Pick> picks, Look look, List<Wait> waiters) {
    List<Pick> open = picks;
    List<Wait> stackless = waiters;
    for (int triesLeft = stacks.restNanos() > LONGEST_REST_NANOS ? 1 : TRIES;
        triesLeft > 0;
        triesLeft--) {
      List<Pick> tried = open;
      List<Suspects> suspects = new ArrayList<>();
      List<Thread> threads = new ArrayList<>();
      for (Pick pick : tried) {
        Suspects each = stacks.chargeSearch(pick.samples, () -> suspectsFor(pick.lock, look));
        suspects.add(each);
        each.chains.forEach(chain -> threads.addAll(chain.threads()));
      }
      stackless.forEach(wait -> threads.add(wait.thread));
      Map<Thread, StackTraceElement[]> taken = stacks.of(threads);
      List<List<List<CaughtHolder>>> caught =
          suspects.stream()
              .map(each -> each.chains.stream().map(chain -> chain.caughtWith(taken)).toList())
              .toList();
      stackless.stream().filter(finder::stillWaits).forEach(w -> w.stack = taken.get(w.thread));
      stackless = List.of();
      open = new ArrayList<>();
      for (int i = 0; i < tried.size(); i++) {
        if (!settle(
            tried.get(i),
            suspects.get(i).holders,
            new Catch(tried.get(i).samples, tried.get(i).nanos, caught.get(i)))) {
          open.add(tried.get(i));
        }
      }
      if (open.isEmpty()) {
        return;
      }
    }
    open.forEach(pick -> pick.samples.heldByUnknown(pick.nanos));
  }

  private Suspects suspectsFor(WaitedLock lock, Look look) {
    Holders holders = finder.of(lock, look);
    return new Suspects(
        holders,
        holders.some(HOLDERS_AT_ONCE).stream()
            .map(holder -> new HolderChain(lock, holders, holder, look, finder))
            .toList());
  }

  /** Returns false if no stack was a holder's. */
  private boolean settle(Pick pick, Holders holders, Catch caught) {
    if (holders.evidence() == Holders.Evidence.NOTED && holders.isFree()) {
      pick.samples.wasFreeAfterAll(pick.nanos);
    } else if (holders.evidence() == Holders.Evidence.PENDING || holders.isFree()) {
      pick.samples.owedNanos += pick.nanos;
    } else if (holders.threads().isEmpty()) {
      pick.samples.heldByUnknown(pick.nanos);
    } else if (caught.canBeJudged(sites)) {
      return caught.blame(sites);
    } else if (unjudged.size() < MAX_UNJUDGED) {
      unjudged.add(caught);
    }
    return true;
  }

  private void judgeEarlier() {
    while (!unjudged.isEmpty() && unjudged.element().canBeJudged(sites)) {
      Catch caught = unjudged.remove();
      if (!caught.blame(sites)) {
        caught.samples().heldByUnknown(caught.nanos());
      }
    }
  }

  /** One at random or, if that is over and has no stack, the likeliest to be going on still. */
  private Wait waiterAmong(List<Wait> waits) {
    Wait picked = waits.get(random.nextInt(waits.size()));
    return picked.stack != null || finder.stillWaits(picked)
        ? picked
        : Collections.max(waits, Comparator.comparingLong(Wait::since));
  }

  private static void blameWaiter(Wait waiter) {
    BlameSamples samples = WaitedLock.recorderOf(waiter).samples();
    StackTraceElement[] stack = samples.waiterOwedNanos == 0 ? null : waiter.stackTrace();
    if (stack != null) {
      samples.waitedAt(StackText.ofWaiter(stack), ThreadNames.of(waiter.thread));
    }
  }
}
