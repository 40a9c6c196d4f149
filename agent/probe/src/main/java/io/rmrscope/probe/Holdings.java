package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * What one thread holds, of the locks that do not know their holders. It keeps the last few that it
 * used, so a steady acquire or release allocates nothing and writes only the thread's own memory.
 */
final class Holdings {
  private static final int MAX_LOCKS = 8;

  private final Session session;
  private final ThreadTracer tracer;
  private final Holding first = new Holding();
  private Holding last = first;

  Holdings(Session session, ThreadTracer tracer) {
    this.session = session;
    this.tracer = tracer;
  }

  /** {@code permits} is negative if the acquire failed. */
  void acquired(Object lock, int op, int permits) {
    int hash = System.identityHashCode(lock);
    Holding holding = last.hash == hash ? last : claim(hash);
    if (permits >= 0 && (Op.kind(op) != Op.CONVERT || holding.holds == 0)) {
      holding.acquired(permits);
    }
    if ((op & (Op.PERMITS | Op.POOL)) != 0) {
      AcquireCounts counts = holding.counts;
      counts = counts != null ? counts : startCounting(holding, lock);
      if (counts != null && permits >= 0) {
        counts.acquired++;
      } else if (counts != null) {
        counts.failed++;
      }
      if (counts != null && counts.site.semaphores == LockSite.SIGNALS) {
        holding.holds = 0; // It will never be given back, and must not crowd out what will.
      }
    }
    holding.expect(lock);
    tracer.lastHolding = holding;
  }

  void released(Object lock, int op, int permits) {
    int hash = System.identityHashCode(lock);
    Holding holding = last.hash == hash ? last : of(hash);
    if (holding != null && holding.holds == 0 && holding.doubtful > 0) {
      holding.doubtful = Math.max(0, holding.doubtful - permits);
      return;
    } else if (holding == null || holding.holds == 0) {
      if ((op & Op.IF_HELD) == 0) {
        releasedForAnother(lock);
      }
      return;
    }
    holding.holds = Math.max(0, holding.holds - permits);
    if (holding.holds > 0) {
      setAsideIfPassedOn(holding, lock);
    }
    AcquireCounts counts = (op & Op.PERMITS) != 0 ? holding.counts : null;
    if (counts != null && counts.site.semaphores == LockSite.UNKNOWN) {
      counts.site.semaphores = LockSite.LIMITS;
    }
  }

  /** Or a thread that once handed a hold on would never be believed again. */
  @DontInline
  private void setAsideIfPassedOn(Holding holding, Object lock) {
    LockState state = session.locks.find(lock);
    if (state != null && holding.since <= state.passedOnAt) {
      holding.doubtful = holding.holds;
      holding.holds = 0;
    }
  }

  /** Some thread now seems to hold what it does not, so no earlier holding of it is believed. */
  @DontInline
  private void releasedForAnother(Object lock) {
    LockState state = session.locks.find(lock);
    int epoch = Session.epoch;
    if (state != null && state.passedOnAt != epoch) {
      state.passedOnAt = epoch;
    }
  }

  @DontInline
  @Nullable Holding of(int hash) {
    Holding holding = first;
    while (holding != null && holding.hash != hash) {
      holding = holding.next;
    }
    return holding;
  }

  /** The lock's holding, else a new one, else one that is not held, else the one held longest. */
  @DontInline
  private Holding claim(int hash) {
    Holding spare = first;
    Holding end = first;
    int size = 0;
    for (Holding holding = first; holding != null; holding = holding.next) {
      if (holding.hash == hash) {
        last = holding;
        return holding;
      }
      boolean better =
          holding.holds == 0
              ? spare.holds > 0 || spare == last
              : spare.holds > 0 && holding.since < spare.since;
      spare = better ? holding : spare;
      end = holding;
      size++;
    }
    if (size < MAX_LOCKS && first.hash != 0) {
      spare = new Holding();
      end.next = spare;
    }
    spare.reuseFor(hash);
    last = spare;
    return spare;
  }

  /** Null for one of a flood of new locks, which no one has waited for. */
  @DontInline
  private @Nullable AcquireCounts startCounting(Holding holding, Object object) {
    LockState lock = session.locks.find(object);
    if ((lock == null || lock.site == null)
        && !AllocationRateLimit.take(AllocationRateLimit.LOCKS, 1)) {
      return null;
    }
    tracer.muted = true;
    try {
      lock = lock != null ? lock : session.lockState(object);
      LockRecorder recorder = tracer.recorderOf(lock, object, 0);
      LockSite site = lock.site;
      holding.counts = site == null ? null : new AcquireCounts(site, recorder, tracer.threadId);
      return holding.counts;
    } finally {
      tracer.muted = false;
    }
  }

  /** Any thread may call this. */
  void flush() {
    for (Holding holding = first; holding != null; holding = holding.next) {
      holding.flush();
    }
  }
}
