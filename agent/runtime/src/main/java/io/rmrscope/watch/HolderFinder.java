package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.NotedHolders;
import io.rmrscope.probe.Readers;
import io.rmrscope.probe.Session;
import io.rmrscope.probe.Synchronizers;
import io.rmrscope.probe.Wait;
import io.rmrscope.report.LockReport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** Finds who has a lock now, in the surest way that its kind allows. */
final class HolderFinder {
  private static final Set<String> LIBRARY_LOCKS =
      Set.of("io.rmrscope.locks.AlgorithmLock", "io.rmrscope.locks.FissileLock");

  /** A few waiters are enough to find what a lock's threads park on. */
  private static final int WAITERS_ASKED = 8;

  private final Session session;
  private final LiveThreads threads;
  private final MonitorSampler monitors;
  private final HolderSearch search;
  private @Nullable Readers readers;

  HolderFinder(Session session, LiveThreads threads, MonitorSampler monitors, HolderSearch search) {
    this.session = session;
    this.threads = threads;
    this.monitors = monitors;
    this.search = search;
  }

  Holders of(WaitedLock waited, Look look) {
    Object lock = waited.lock;
    if (lock instanceof Monitor monitor) {
      return ofMonitor(monitor, waited, look);
    } else if (waited.hasPermits()) {
      return noted(waited);
    } else if (isLibraryLock(lock)) {
      return Holders.ownedBy(() -> ownerOfLibraryLock(lock));
    }
    AbstractOwnableSynchronizer synchronizer = synchronizerOf(waited);
    if (synchronizer == null) {
      return noted(waited);
    }
    Holders owner = Holders.ownedBy(() -> Synchronizers.ownerOf(synchronizer));
    return owner.isFree() && Synchronizers.servesReadWriteLock(synchronizer)
        ? readersOf(synchronizer)
        : owner;
  }

  /** Whether the lock is free, if that is quick to tell. */
  boolean looksFree(WaitedLock waited) {
    if (waited.lock instanceof Monitor monitor) {
      return monitor.className != null && monitor.ownerId < 0 && !monitors.ownersMayHide();
    }
    AbstractOwnableSynchronizer synchronizer = waited.hasPermits() ? null : synchronizerOf(waited);
    if (synchronizer == null) {
      return isLibraryLock(waited.lock) && ownerOfLibraryLock(waited.lock) == null;
    }
    return Synchronizers.servesReadWriteLock(synchronizer)
        ? readers().isFree(synchronizer)
        : Synchronizers.ownerOf(synchronizer) == null;
  }

  private static boolean isLibraryLock(Object lock) {
    return LIBRARY_LOCKS.contains(lock.getClass().getName());
  }

  private Readers readers() {
    if (readers == null) {
      readers = new Readers();
    }
    return readers;
  }

  /** Whether a wait that a look saw is still going on. */
  boolean stillWaits(Wait wait) {
    return wait.key instanceof Monitor ? monitors.stillWaits(wait.thread) : wait.isOpen();
  }

  /** The lock's own, or the one that its waiters park on, if that keeps an owner. */
  private static @Nullable AbstractOwnableSynchronizer synchronizerOf(WaitedLock waited) {
    List<@Nullable Object> candidates = new ArrayList<>();
    candidates.add(waited.lock);
    waited.waits.stream()
        .limit(WAITERS_ASKED)
        .forEach(wait -> candidates.add(LockSupport.getBlocker(wait.thread)));
    for (Object candidate : candidates) {
      if (candidate instanceof AbstractOwnableSynchronizer synchronizer
          && (Synchronizers.isExclusive(synchronizer)
              || Synchronizers.servesReadWriteLock(synchronizer)
              || Synchronizers.ownerOf(synchronizer) != null)) {
        return synchronizer;
      }
    }
    return null;
  }

  private Holders readersOf(Object synchronizer) {
    Readers of = readers();
    if (of.isFree(synchronizer)) {
      return Holders.FREE;
    }
    Thread first = of.first(synchronizer);
    List<Thread> reading = threads.all();
    reading.removeIf(thread -> thread == first || !of.isReading(synchronizer, thread));
    if (first != null) {
      reading.add(first);
    }
    return reading.isEmpty()
        ? Holders.UNKNOWN
        : new Holders(reading, Holders.Evidence.OWNER, 0, t -> of.isReading(synchronizer, t));
  }

  /** With no notes, only its state shows that a lock moves. One that has none is taken to. */
  private Holders unnoted(WaitedLock waited) {
    long turns =
        waited.hasPermits()
            ? 0
            : waited.lock instanceof StampedLock
                ? Synchronizers.stateOfStamped(waited.lock)
                : System.nanoTime();
    return new Holders(List.of(), Holders.Evidence.GUESSED, Long.hashCode(turns), thread -> false);
  }

  private Holders noted(WaitedLock waited) {
    if (!session.traces && waited.recorder().kind != LockReport.Kind.POOL) {
      return unnoted(waited);
    }
    NotedHolders noted = new NotedHolders(session, waited.waits.get(0).key).find();
    if (!waited.hasPermits()) {
      // It may have given the lock up for an await, by way of a delegate that no note follows.
      noted.threads.removeIf(thread -> isAwaitingOn(waited.lock, thread));
    }
    boolean known = !noted.threads.isEmpty() || waited.waits.stream().anyMatch(Wait::isWaking);
    Holders.Evidence evidence = known ? Holders.Evidence.NOTED : Holders.Evidence.GUESSED;
    return new Holders(noted.threads, evidence, noted.turns, noted::stillHolds);
  }

  private static boolean isAwaitingOn(Object lock, Thread thread) {
    return lock instanceof Lock && LockSupport.getBlocker(thread) instanceof Condition;
  }

  private Holders ofMonitor(Monitor monitor, WaitedLock waited, Look look) {
    Long id = monitors.ownerOf(monitor, waited.waits);
    if (id == null && monitor.className != null) {
      return lastSeenAt(monitor, waited);
    } else if (id == null || (id < 0 && monitors.ownersMayHide())) {
      return search.of(monitor, waited, look);
    } else if (id < 0) {
      return Holders.FREE;
    }
    Thread owner = withId(id, Arrays.asList(threads.platform()));
    owner = owner != null ? owner : withId(id, threads.virtual());
    return owner == null
        ? Holders.UNKNOWN
        : new Holders(
            List.of(owner),
            Holders.Evidence.OWNER,
            0,
            thread -> id.equals(monitors.ownerOf(monitor, waited.waits)));
  }

  /** Every waiter has got in since the look, so its owner then or one of them may have it now. */
  private Holders lastSeenAt(Monitor monitor, WaitedLock waited) {
    List<Thread> likely = new ArrayList<>();
    waited.waits.forEach(wait -> likely.add(wait.thread));
    Thread owner = withId(monitor.ownerId, Arrays.asList(threads.platform()));
    if (owner != null) {
      likely.add(owner);
    }
    return new Holders(likely, Holders.Evidence.GUESSED, 0, thread -> false);
  }

  private static @Nullable Thread withId(long id, List<Thread> threads) {
    return threads.stream().filter(t -> LiveThreads.idOf(t) == id).findAny().orElse(null);
  }

  /** By reflection, since the application has its own copy of the library. */
  private static @Nullable Thread ownerOfLibraryLock(Object lock) {
    try {
      return (Thread) lock.getClass().getMethod("getOwner").invoke(lock);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot ask a lock of the library for its owner", e);
    }
  }
}
