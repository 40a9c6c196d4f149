package io.rmrscope.probe;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The threads that have a {@link Holding} of one lock, as the watcher finds them. */
public final class NotedHolders {
  /** Some may have ended. */
  public final List<Thread> threads = new ArrayList<>();

  /** Changes whenever any thread acquires the lock. */
  public int turns;

  private final IdentityHashMap<Thread, Integer> turnsOf = new IdentityHashMap<>();
  private final int hash;
  private final int passedOnAt;
  private final Session session;

  /** {@code key} is a wait's. */
  public NotedHolders(Session session, Object key) {
    this.session = session;
    LockState lock =
        Synchronizers.servesSemaphore(key) ? session.lockOf(key, false) : session.locks.find(key);
    hash = lock == null ? System.identityHashCode(key) : lock.hash;
    passedOnAt = lock == null ? 0 : lock.passedOnAt;
  }

  /** Goes through every thread that the probes know. */
  public NotedHolders find() {
    WeakIdentityTable<ThreadTracer> tracers = session.tracers;
    for (int slot = tracers.next(0); slot >= 0; slot = tracers.next(slot + 1)) {
      ThreadTracer tracer = tracers.at(slot);
      Holding holding = holdingOf(tracer);
      if (tracer != null && holding != null) {
        turns += holding.turns;
        if (isBelieved(holding) && tracer.get() instanceof Thread thread) {
          threads.add(thread);
          turnsOf.put(thread, holding.turns);
        }
      }
    }
    return this;
  }

  /** Whether one of {@link #threads} has kept the lock since it was found. */
  public boolean stillHolds(Thread thread) {
    Holding holding = holdingOf(session.tracers.find(thread));
    Integer then = turnsOf.get(thread);
    return holding != null && then != null && holding.turns == then && isBelieved(holding);
  }

  private @Nullable Holding holdingOf(@Nullable ThreadTracer tracer) {
    Holdings holdings = tracer == null ? null : tracer.holdings;
    return holdings == null ? null : holdings.of(hash);
  }

  private boolean isBelieved(Holding holding) {
    return holding.holds > 0 && holding.since > passedOnAt;
  }
}
