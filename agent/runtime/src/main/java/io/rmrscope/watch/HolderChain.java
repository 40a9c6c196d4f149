package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.BlameSamples;
import io.rmrscope.record.HolderStack;
import io.rmrscope.sites.HoldSites;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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

  /** Whether the lock was free. The chain is then empty, as it is if no holder is known. */
  final boolean free;

  /** Whether class files have to be read before a holder can be known. */
  boolean notYetKnown;

  private final HolderFinder finder;
  private final List<Link> links = new ArrayList<>();

  private record Link(WaitedLock lock, Holders holders, Thread thread) {}

  HolderChain(WaitedLock first, Look look, HolderFinder finder, SplittableRandom random) {
    this.finder = finder;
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

  /** Takes stacks that have just been taken. Null if the first was not a holder's after all. */
  @Nullable HolderStack withStacks(Map<Thread, StackTraceElement[]> stacks, HoldSites sites) {
    HolderStack chain = null;
    for (Link link : links) {
      boolean holds = link.holders.stillHolds().test(link.thread);
      boolean throughout = holds && cannotHaveLetGo(link);
      List<String> frames = StackText.ofHolder(Objects.requireNonNull(stacks.get(link.thread)));
      if (frames.isEmpty() || !(throughout || showsHold(frames, link, holds, sites))) {
        break;
      }
      HolderStack own = HolderStack.of(frames, ThreadNames.of(link.thread), link.lock.account());
      chain = chain == null ? own : chain.goingOnWith(own);
    }
    return chain;
  }

  /**
   * A brief hold can end while the stack is on its way, and a thread that takes a lock over and
   * over can be caught between two holds. The class files tell which.
   */
  private boolean showsHold(List<String> frames, Link link, boolean holdsNow, HoldSites sites) {
    HoldSites.Subject lock = link.lock.account().subject();
    if (!sites.knows(frames) || lock == null) {
      notYetKnown = true;
      return false;
    }
    BlameSamples samples = link.lock.account().samples();
    HoldSites.Position position = sites.positionOf(frames, lock);
    samples.showsHolds |= position == HoldSites.Position.INSIDE;
    return switch (position) {
      case INSIDE -> true;
      case AT_THE_EDGE -> holdsNow;
      case OUTSIDE -> holdsNow && !samples.showsHolds && link.holders.evidence().isSure();
    };
  }

  /** A note counts the thread's acquires. Any other release would have woken a waiter. */
  private boolean cannotHaveLetGo(Link link) {
    List<Wait> waits = link.lock.waits;
    return switch (link.holders.evidence()) {
      case NOTED -> true;
      case OWNER ->
          waits.stream().noneMatch(wait -> wait.sawRelease || wait.isWaking() || wait.acquired())
              && finder.stillWaits(Collections.min(waits, Comparator.comparingLong(Wait::since)));
      case GUESSED, PENDING -> false;
    };
  }
}
