package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.Wait;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A lock that threads have been waiting for with no release in sight. */
final class Standstill {
  /** Waiters that time out and try again leave gaps, in which a release would not be seen. */
  private static final long LONGEST_GAP_NANOS = 300_000_000;

  WaitedLock lock;

  /** The time in which threads waited and nothing was released. */
  long nanos;

  /** Null until it has lasted long enough to be looked into. */
  @Nullable Holders holders;

  /** Whether the last check found it in a cycle. */
  boolean inCycle;

  private long gapNanos;

  Standstill(WaitedLock lock) {
    this.lock = lock;
  }

  /** Takes the next look's waits, if there were any. Returns whether it is still a standstill. */
  boolean goesOn(@Nullable WaitedLock now, long elapsed) {
    boolean released = false;
    for (Wait wait : lock.waits) {
      if (wait.sawRelease) {
        wait.sawRelease = false;
        released = true;
      }
      released |= wait.acquired();
    }
    if (now == null) {
      gapNanos += elapsed;
    } else {
      lock = now;
      gapNanos = 0;
      nanos += elapsed;
    }
    return !released && gapNanos <= LONGEST_GAP_NANOS;
  }

  /** Takes the holders as they are now. Returns whether the lock has not changed hands. */
  boolean isStillWith(Holders now) {
    Holders before = holders;
    holders = now;
    if (before == null) {
      return true;
    }
    boolean comparable = before.evidence().isSure() && now.evidence().isSure();
    return before.turns() == now.turns() && (!comparable || idsOf(before).equals(idsOf(now)));
  }

  private static Set<Long> idsOf(Holders holders) {
    return holders.threads().stream().map(LiveThreads::idOf).collect(Collectors.toSet());
  }

  List<Thread> holdingThreads() {
    return holders == null ? List.of() : holders.threads();
  }

  /** A holder may have released and ended since it was found. */
  boolean stillHolds(Thread thread) {
    return holders != null && holders.stillHolds().test(thread);
  }

  Holders.Evidence evidence() {
    return holders == null ? Holders.Evidence.GUESSED : holders.evidence();
  }
}
