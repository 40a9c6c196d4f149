package io.rmrscope.watch;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.Wait;
import io.rmrscope.threads.ThreadNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One holder of a lock, then a holder of the lock that that one waits for, and so on. */
final class HolderChain {
  private static final int MAX_LINKS = 8;

  private final HolderFinder finder;
  private final List<Link> links = new ArrayList<>();

  private record Link(WaitedLock lock, Holders holders, Thread thread) {}

  /** Starts from {@code holder}, which is one of {@code holders}. */
  HolderChain(WaitedLock lock, Holders holders, Thread holder, Look look, HolderFinder finder) {
    this.finder = finder;
    for (Link link = new Link(lock, holders, holder); link != null; link = next(link, look)) {
      links.add(link);
    }
  }

  private @Nullable Link next(Link last, Look look) {
    Wait wait = links.size() < MAX_LINKS ? look.waitOf(last.thread) : null;
    WaitedLock lock = wait == null || !finder.stillWaits(wait) ? null : look.lockOf(wait);
    if (lock == null || links.stream().anyMatch(link -> link.lock == lock)) {
      return null;
    }
    Holders holders = finder.of(lock, look);
    return holders.some(1).stream()
        .filter(thread -> links.stream().noneMatch(link -> link.thread == thread))
        .map(thread -> new Link(lock, holders, thread))
        .findAny()
        .orElse(null);
  }

  List<Thread> threads() {
    return links.stream().map(Link::thread).toList();
  }

  /** Takes stacks that have just been taken. */
  List<CaughtHolder> caughtWith(Map<Thread, StackTraceElement[]> stacks) {
    List<CaughtHolder.After> after = links.stream().map(this::after).toList();
    List<CaughtHolder> caught = new ArrayList<>();
    for (Link link : links) {
      List<String> frames = StackText.ofHolder(Objects.requireNonNull(stacks.get(link.thread)));
      caught.add(
          new CaughtHolder(
              link.lock.recorder(), ThreadNames.of(link.thread), frames, after.get(caught.size())));
    }
    return caught;
  }

  private CaughtHolder.After after(Link link) {
    if (!link.holders.stillHolds().test(link.thread)) {
      return CaughtHolder.After.HAD_LET_GO;
    } else if (!link.holders.evidence().isSure()) {
      return CaughtHolder.After.MAY_HAVE_HELD_IT;
    }
    return cannotHaveLetGo(link) ? CaughtHolder.After.HAD_KEPT_IT : CaughtHolder.After.HELD_IT;
  }

  /** A note counts the thread's acquires. Any other release would have woken a waiter. */
  private boolean cannotHaveLetGo(Link link) {
    List<Wait> waits = link.lock.waits;
    return link.holders.evidence() == Holders.Evidence.NOTED
        || (waits.stream().noneMatch(wait -> wait.sawRelease || wait.isWaking() || wait.acquired())
            && finder.stillWaits(Collections.min(waits, Comparator.comparingLong(Wait::since))));
  }
}
