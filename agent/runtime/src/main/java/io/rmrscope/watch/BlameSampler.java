package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.BlameSamples;
import io.rmrscope.record.HolderStack;
import io.rmrscope.sites.HoldSites;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Shares out the time waited among holders and waiters.
 *
 * <p>Each look adds to what an account is owed: the time since the last look, once for each thread
 * that waits. When that reaches a threshold, one of those waits is picked at random, and the stacks
 * of its thread and its lock's holder are charged with all of it. So samples fall in proportion to
 * time waited, however far apart the budget puts them.
 */
final class BlameSampler {
  private static final int ACCOUNTS_PER_LOOK = 32;

  /** How often to try for the stack of a holder that keeps letting go. */
  private static final int TRIES = 4;

  /** Each sample of an account spaces the later ones by this much more, up to a limit. */
  private static final long REST_PER_SAMPLE_NANOS = 200_000;

  private static final long LONGEST_REST_NANOS = 100_000_000;
  private static final int SAMPLES_PER_OWNER_SEARCH = 16;

  private final HolderFinder finder;
  private final StackBudget stacks;
  private final HoldSites sites;
  private final SplittableRandom random = new SplittableRandom(System.nanoTime());

  /** One wait that was picked, and the time waited that it stands for. */
  private record Pick(WaitedLock lock, Wait picked, BlameSamples samples, long nanos) {}

  BlameSampler(HolderFinder finder, StackBudget stacks, HoldSites sites) {
    this.sites = sites;
    this.finder = finder;
    this.stacks = stacks;
  }

  void sample(Look look, long elapsed) {
    Map<BlameSamples, List<Wait>> waiting = owe(look, elapsed);
    if (!stacks.hasCredit() || waiting.keySet().stream().allMatch(s -> s.owedNanos < s.dueNanos)) {
      return;
    }
    // Those that are nearly due come along, so that one safepoint serves them all.
    List<BlameSamples> due =
        waiting.keySet().stream()
            .filter(samples -> samples.owedNanos >= samples.dueNanos / 2)
            .sorted(Comparator.comparingLong(samples -> -samples.owedNanos))
            .limit(ACCOUNTS_PER_LOOK)
            .toList();
    List<Pick> picks = new ArrayList<>();
    double jitter = random.nextDouble(0.5, 1.5);
    for (BlameSamples samples : due) {
      List<Wait> waits = Objects.requireNonNull(waiting.get(samples));
      Wait wait = waits.get(random.nextInt(waits.size()));
      picks.add(new Pick(look.lockOf(wait), wait, samples, samples.owedNanos));
      long settled = Math.min(LONGEST_REST_NANOS, samples.taken * REST_PER_SAMPLE_NANOS);
      samples.dueNanos =
          (long) (jitter * (double) Math.max(stacks.restNanos(), settled) * waits.size());
      samples.owedNanos = 0;
      if (samples.taken++ % SAMPLES_PER_OWNER_SEARCH == 0) {
        WaitedLock.accountOf(wait).askForOwner(look.lockOf(wait).hash());
      }
    }
    charge(picks, look);
  }

  private static Map<BlameSamples, List<Wait>> owe(Look look, long elapsed) {
    Map<BlameSamples, List<Wait>> all = new HashMap<>();
    for (WaitedLock lock : look.locks.values()) {
      Map<BlameSamples, List<Wait>> ofLock =
          lock.waits.stream()
              .collect(Collectors.groupingBy(wait -> WaitedLock.accountOf(wait).samples()));
      ofLock.forEach(
          (samples, waits) -> {
            samples.waitedFor(lock.hash(), lock.className(), waits.size() * elapsed);
            samples.owedNanos += waits.size() * elapsed;
            all.computeIfAbsent(samples, unused -> new ArrayList<>()).addAll(waits);
          });
    }
    return all;
  }

  private void charge(List<Pick> picks, Look look) {
    List<Wait> waiters = picks.stream().map(this::waiterOf).toList();
    List<Pick> open = new ArrayList<>(picks);
    for (int attempt = 0; attempt < TRIES && !open.isEmpty(); attempt++) {
      List<Pick> tried = List.copyOf(open);
      List<HolderChain> chains =
          stacks.charge(
              () ->
                  tried.stream()
                      .map(pick -> new HolderChain(pick.lock, look, finder, random))
                      .toList());
      List<Wait> stackless =
          attempt > 0 ? List.of() : waiters.stream().filter(wait -> wait.stack == null).toList();
      List<Thread> threads = new ArrayList<>();
      chains.forEach(chain -> threads.addAll(chain.threads()));
      stackless.forEach(wait -> threads.add(wait.thread));
      Map<Thread, StackTraceElement[]> taken = stacks.of(threads);
      stackless.stream().filter(finder::stillWaits).forEach(w -> w.stack = taken.get(w.thread));
      open.clear();
      for (int i = 0; i < tried.size(); i++) {
        if (!blameHolder(tried.get(i), chains.get(i), taken, attempt == 0)) {
          open.add(tried.get(i));
        }
      }
      if (stacks.restNanos() > LONGEST_REST_NANOS) {
        break;
      }
    }
    open.forEach(pick -> pick.samples.heldByUnknown(pick.nanos));
    for (int i = 0; i < picks.size(); i++) {
      blameWaiter(picks.get(i), waiters.get(i));
    }
  }

  /** Returns false if it is worth another try. Only the first look at the lock is a fair one. */
  private boolean blameHolder(
      Pick pick, HolderChain chain, Map<Thread, StackTraceElement[]> taken, boolean first) {
    HolderStack stack = chain.withStacks(taken, sites);
    if (stack != null) {
      pick.samples.heldBy(stack, pick.nanos);
    } else if (chain.notYetKnown) {
      pick.samples.owedNanos += pick.nanos;
    } else if (chain.free && first) {
      pick.samples.handingOver(pick.nanos);
    } else if (!chain.free && chain.threads().stream().noneMatch(Thread::isAlive)) {
      pick.samples.heldByUnknown(pick.nanos);
    } else {
      return false;
    }
    return true;
  }

  /** The picked wait or, if that is over and has no stack, the likeliest to be going on still. */
  private Wait waiterOf(Pick pick) {
    Wait picked = pick.picked;
    if (picked.stack != null || finder.stillWaits(picked)) {
      return picked;
    }
    return pick.lock.waits.stream()
        .filter(wait -> wait != picked && wait.account == picked.account)
        .max(Comparator.comparingLong(Wait::since))
        .orElse(picked);
  }

  private static void blameWaiter(Pick pick, Wait waiter) {
    BlameSamples samples = pick.samples;
    samples.waiterOwedNanos += pick.nanos;
    StackTraceElement[] stack = waiter.stackTrace();
    List<String> frames = stack == null ? List.of() : StackText.ofWaiter(stack);
    if (!frames.isEmpty()) {
      samples.waitedAt(frames, ThreadNames.of(waiter.thread), samples.waiterOwedNanos);
      samples.waiterOwedNanos = 0;
    }
  }
}
