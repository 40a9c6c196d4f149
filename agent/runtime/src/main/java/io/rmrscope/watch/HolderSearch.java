package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import io.rmrscope.sites.HoldSites;
import io.rmrscope.threads.AgentThreads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/**
 * Finds the holder of a monitor where the JVM names none, because a virtual thread is involved. It
 * goes through other threads' stacks for one that is inside the monitor's block.
 */
final class HolderSearch {
  private static final int STACKS_PER_SEARCH = 256;

  /** After a search of all threads, only recent users are tried for this many times as long. */
  private static final int REST = 50;

  private final LiveThreads threads;
  private final HoldSites sites;
  private final Random random = new Random(System.nanoTime());

  HolderSearch(LiveThreads threads, HoldSites sites) {
    this.threads = threads;
    this.sites = sites;
  }

  Holders of(Monitor monitor, WaitedLock waited, Look look) {
    HoldSites.Subject subject = waited.recorder().subject();
    if (subject == null) {
      return Holders.NOT_YET;
    }
    // Listing every thread can take longer than a hold lasts.
    Holders recent = among(monitor.recentUsers(), monitor, subject, waited, look);
    long start = System.nanoTime();
    if (!recent.threads().isEmpty() || recent.evidence() == Holders.Evidence.PENDING) {
      return recent;
    } else if (start - monitor.searchAllAt < 0) {
      return Holders.NOT_YET;
    }
    Holders found = among(candidates(monitor, waited, look), monitor, subject, waited, look);
    long cost = System.nanoTime() - start;
    monitor.searchAllAt = start + (found.evidence() == Holders.Evidence.PENDING ? 0 : REST * cost);
    return found;
  }

  private Holders among(
      List<Thread> candidates,
      Monitor monitor,
      HoldSites.Subject subject,
      WaitedLock waited,
      Look look) {
    List<String> seen = new ArrayList<>();
    for (Thread thread : candidates) {
      if (mayWaitToo(thread, waited, look)) {
        continue;
      }
      List<String> stack = StackText.ofHolder(ThreadViews.stackOf(thread));
      HoldSites.Holds holds = sites.holds(whereItMayHold(stack, thread, waited, look), subject);
      if (holds != HoldSites.Holds.NO) {
        monitor.usedBy(thread);
        boolean sure = holds == HoldSites.Holds.THIS_ONE;
        return new Holders(
            List.of(thread),
            sure ? Holders.Evidence.OWNER : Holders.Evidence.GUESSED,
            0,
            other -> other.isAlive() && !mayWaitToo(other, waited, look));
      }
      seen.addAll(stack);
    }
    return sites.knows(seen) ? Holders.UNKNOWN : Holders.NOT_YET;
  }

  /** A thread in {@code Object.wait} has let go, and one that was woken may not be in yet. */
  private static List<String> whereItMayHold(
      List<String> stack, Thread thread, WaitedLock waited, Look look) {
    if (stack.isEmpty() || stack.get(0).startsWith("java.lang.Object.wait")) {
      return List.of();
    }
    Wait wait = look.waitOf(thread);
    boolean waitedHere = wait != null && look.lockOf(wait) == waited;
    return waitedHere ? stack.subList(1, stack.size()) : stack;
  }

  /** Virtual threads first: the JVM would have named another owner. */
  private List<Thread> candidates(Monitor monitor, WaitedLock waited, Look look) {
    List<Thread> all = threads.virtual();
    Collections.shuffle(all, random);
    if (monitor.className == null) {
      List<Thread> platform = new ArrayList<>(Arrays.asList(threads.platform()));
      Collections.shuffle(platform, random);
      all.addAll(Math.min(all.size(), STACKS_PER_SEARCH / 2), platform);
    }
    all.removeIf(thread -> AgentThreads.contains(thread) || mayWaitToo(thread, waited, look));
    return all.subList(0, Math.min(all.size(), STACKS_PER_SEARCH));
  }

  /** A thread that is blocked at the start of the block has a stack like one that is inside. */
  private static boolean mayWaitToo(Thread thread, WaitedLock waited, Look look) {
    Wait wait = look.waitOf(thread);
    return ThreadViews.isBlocked(thread)
        && (wait == null
            || Objects.equals(WaitedLock.recorderOf(wait).subject(), waited.recorder().subject()));
  }
}
