package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.BlameSamples;
import io.rmrscope.record.HolderStack;
import io.rmrscope.record.LockAccount;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the time waited among holders and waiters.
 *
 * <p>Each look adds to what an account is owed: the time since the last look, once for each thread
 * that waits. When that reaches a threshold, one of those waits is picked at random, and the stacks
 * of its thread and its lock's holder are charged with all of it. So samples fall in proportion to
 * time waited, however far apart the budget puts them.
 */
final class BlameSampler {
  private static final int MAX_CHAIN = 8;

  /** How often to try for the stack of a holder that keeps letting go. */
  private static final int TRIES = 4;

  /** A holder that keeps the lock this long after its stack was not just passing through. */
  private static final long STEADY_NANOS = 20_000;

  /** Each sample of an account spaces the later ones by this much more, up to a limit. */
  private static final long REST_PER_SAMPLE_NANOS = 200_000;

  private static final long LONGEST_REST_NANOS = 100_000_000;
  private static final int SAMPLES_PER_OWNER_SEARCH = 16;

  private final HolderFinder finder;
  private final StackBudget stacks;
  private final SplittableRandom random = new SplittableRandom(System.nanoTime());

  private record Caught(Thread thread, HolderStack stack) {}

  BlameSampler(HolderFinder finder, StackBudget stacks) {
    this.finder = finder;
    this.stacks = stacks;
  }

  void sample(Look look, long elapsed) {
    Map<LockAccount, List<Wait>> byAccount = new HashMap<>();
    for (WaitedLock lock : look.locks.values()) {
      Map<LockAccount, Integer> waiting = new HashMap<>();
      for (Wait wait : lock.waits) {
        LockAccount account = WaitedLock.accountOf(wait);
        byAccount.computeIfAbsent(account, unused -> new ArrayList<>()).add(wait);
        waiting.merge(account, 1, Integer::sum);
      }
      waiting.forEach(
          (account, threads) -> {
            account.samples().waitedFor(lock.hash(), lock.className(), threads * elapsed);
            account.samples().owedNanos += threads * elapsed;
          });
    }
    List<LockAccount> accounts = new ArrayList<>(byAccount.keySet());
    accounts.sort(Comparator.comparingLong(account -> -account.samples().owedNanos));
    for (LockAccount account : accounts) {
      BlameSamples samples = account.samples();
      List<Wait> waits = Objects.requireNonNull(byAccount.get(account));
      if (samples.owedNanos >= samples.dueNanos && stacks.hasCredit()) {
        sample(look, waits.get(random.nextInt(waits.size())), samples);
        long rest =
            Math.max(
                2 * stacks.restNanos() * accounts.size(),
                Math.min(LONGEST_REST_NANOS, samples.taken * REST_PER_SAMPLE_NANOS));
        samples.dueNanos = (long) (random.nextDouble(0.5, 1.5) * (double) rest * waits.size());
      }
    }
  }

  private void sample(Look look, Wait wait, BlameSamples samples) {
    long nanos = samples.owedNanos;
    samples.owedNanos = 0;
    WaitedLock lock = look.lockOf(wait);
    stacks.charge(() -> blameHolder(look, lock, samples, nanos));
    samples.waiterOwedNanos += nanos;
    Wait waiter = wait.stack != null || finder.stillWaits(wait) ? wait : newestBeside(wait, lock);
    List<String> frames = StackText.ofWaiter(stackOf(waiter));
    if (!frames.isEmpty()) {
      samples.waitedAt(frames, ThreadNames.of(waiter.thread), samples.waiterOwedNanos);
      samples.waiterOwedNanos = 0;
    }
    if (samples.taken++ % SAMPLES_PER_OWNER_SEARCH == 1) {
      WaitedLock.accountOf(wait).askForOwner(lock.hash());
    }
  }

  /** The one that is likeliest to be going on still. */
  private static Wait newestBeside(Wait ended, WaitedLock lock) {
    return lock.waits.stream()
        .filter(wait -> wait != ended && wait.account == ended.account)
        .max(Comparator.comparingLong(Wait::since))
        .orElse(ended);
  }

  /** Returns whether a stack was charged. */
  private boolean blameHolder(Look look, WaitedLock lock, BlameSamples samples, long nanos) {
    for (int attempt = 0; attempt < TRIES; attempt++) {
      Holders holders = finder.of(lock, look);
      if (attempt == 0 && holders.isFree()) {
        samples.handingOver(nanos);
        return false;
      } else if (holders.threads().isEmpty() && !holders.isFree()) {
        break;
      }
      Caught caught = catchHolder(lock, holders);
      if (caught != null) {
        samples.heldBy(alongChain(look, lock, caught), nanos);
        return true;
      }
    }
    samples.heldByUnknown(nanos);
    return false;
  }

  /** One holder picked at random, so that readers share the blame. Null if it has let go. */
  private @Nullable Caught catchHolder(WaitedLock lock, Holders holders) {
    if (holders.threads().isEmpty()) {
      return null;
    }
    Thread holder = holders.threads().get(random.nextInt(holders.threads().size()));
    StackTraceElement[] trace = holder.getStackTrace();
    if (trace.length == 0 || !holders.stillHolds().test(holder)) {
      return null;
    }
    boolean steady = holders.evidence() != Holders.Evidence.GUESSED;
    for (long start = System.nanoTime(); steady && System.nanoTime() - start < STEADY_NANOS; ) {
      steady = holders.stillHolds().test(holder);
    }
    List<String> frames = StackText.ofHolder(trace);
    return frames.isEmpty()
        ? null
        : new Caught(
            holder, HolderStack.of(frames, ThreadNames.of(holder), lock.account(), steady));
  }

  /** Goes on with the holder of the lock that a holder waits for, until the chain ends or loops. */
  private HolderStack alongChain(Look look, WaitedLock first, Caught start) {
    List<WaitedLock> passed = new ArrayList<>(List.of(first));
    HolderStack chain = start.stack;
    Thread last = start.thread;
    while (passed.size() < MAX_CHAIN) {
      Wait wait = look.waitOf(last);
      WaitedLock next = wait == null || !finder.stillWaits(wait) ? null : look.lockOf(wait);
      Caught further =
          next == null || passed.contains(next) ? null : catchHolder(next, finder.of(next, look));
      if (next == null || further == null || further.thread == last) {
        break;
      }
      passed.add(next);
      chain = chain.goingOnWith(further.stack);
      last = further.thread;
    }
    return chain;
  }

  /** Empty if the wait ended first. A wait needs only one. */
  StackTraceElement[] stackOf(Wait wait) {
    StackTraceElement[] stack = wait.stackTrace();
    if (stack == null && finder.stillWaits(wait)) {
      stack = stacks.of(wait.thread);
      wait.stack = stack = finder.stillWaits(wait) ? stack : null;
    }
    return stack == null ? new StackTraceElement[0] : stack;
  }
}
