package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.HolderStack;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One holder of a lock, then a holder of the lock that that one waits for, and so on. Where a lock
 * has several, one is picked at random, so that readers share the blame.
 */
final class HolderChain {
  private static final int MAX_LINKS = 8;

  /** A holder that keeps the lock this long after its stack was not just passing through. */
  private static final long STEADY_NANOS = 20_000;

  /** Whether the lock was free. The chain is then empty, as it is if no holder is known. */
  final boolean free;

  final boolean notYetKnown;

  private final List<Link> links = new ArrayList<>();

  private record Link(WaitedLock lock, Holders holders, Thread thread) {}

  HolderChain(WaitedLock first, Look look, HolderFinder finder, SplittableRandom random) {
    Holders holders = finder.of(first, look);
    free = holders.isFree();
    notYetKnown = holders.evidence() == Holders.Evidence.PENDING;
    WaitedLock lock = first;
    while (!holders.threads().isEmpty() && links.size() < MAX_LINKS) {
      Thread thread = holders.threads().get(random.nextInt(holders.threads().size()));
      if (threads().stream().anyMatch(earlier -> earlier == thread)) {
        break;
      }
      links.add(new Link(lock, holders, thread));
      Wait wait = look.waitOf(thread);
      WaitedLock next = wait == null || !finder.stillWaits(wait) ? null : look.lockOf(wait);
      if (next == null || links.stream().anyMatch(link -> link.lock == next)) {
        break;
      }
      lock = next;
      holders = finder.of(next, look);
    }
  }

  List<Thread> threads() {
    return links.stream().map(Link::thread).toList();
  }

  /** Takes stacks that have just been taken. Null if the first holder has let go since. */
  @Nullable HolderStack withStacks(Map<Thread, StackTraceElement[]> stacks) {
    HolderStack chain = null;
    for (Link link : links) {
      if (!link.holders.stillHolds().test(link.thread)) {
        break;
      }
      boolean steady = isSteady(link);
      List<String> frames = StackText.ofHolder(Objects.requireNonNull(stacks.get(link.thread)));
      if (frames.isEmpty()) {
        break;
      }
      HolderStack own =
          HolderStack.of(frames, ThreadNames.of(link.thread), link.lock.account(), steady);
      chain = chain == null ? own : chain.goingOnWith(own);
    }
    return chain;
  }

  private static boolean isSteady(Link link) {
    boolean steady = link.holders.evidence().isSure();
    for (long start = System.nanoTime(); steady && System.nanoTime() - start < STEADY_NANOS; ) {
      steady = link.holders.stillHolds().test(link.thread);
    }
    return steady;
  }
}
