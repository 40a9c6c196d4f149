package io.rmrscope.probe;

import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.StampedLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into the slow path. It decides which lock a call is about and whether to follow
 * it, and leaves the following to the thread's {@link PassageTracker}.
 *
 * <p>Only its thread uses it. It is muted while it runs, so that the agent's own work, and any
 * class loading that this causes, is never traced.
 */
final class ThreadTracer extends Tracked {
  final long threadId;
  final ThreadIdentity identity;
  final AccessTracer accesses;
  final Contention contention;

  boolean muted;

  final Session session;
  private final PassageTracker tracker;

  /** Null in exact mode. */
  private final @Nullable AcquireSampler acquireSampler;

  private @Nullable LockState lastLock;

  /** Null until the thread takes a lock that does not know its holders. The watcher reads it. */
  volatile @Nullable Holdings holdings;

  /** The one of those that was used last. */
  Holding lastHolding = Holding.NONE;

  /** The lock given up for a condition wait. By its end the synchronizer may serve another. */
  private @Nullable LockState suspended;

  private int suspendedBy;

  /** Null until the thread makes a lock. */
  private @Nullable AllocationGaps gaps;

  /** When the thread's node should be looked up again. */
  private long locateAt = System.nanoTime();

  ThreadTracer(Session session, Thread thread, ThreadIdentity identity) {
    super(thread);
    this.session = session;
    this.identity = identity;
    threadId = identity.id;
    accesses = new AccessTracer(session, this, identity);
    contention = new Contention(session, this);
    tracker = new PassageTracker(session, identity, accesses);
    acquireSampler =
        session.sampler == null
            ? null
            : new AcquireSampler(session, session.sampler, this, tracker);
  }

  /** Returns the token of a call into a lock from outside the JDK. */
  int enterForeign(Object object, int op, long stamp) {
    if (muted || contention.isInOuterCall()) {
      // Only a followed call has any use for what is nested in it.
      if (!muted && tracker.lock() != null) {
        enter(object, op, stamp, 0);
      }
      return LockProbes.UNFOLLOWED;
    }
    boolean stopped =
        switch (Op.kind(op)) {
          case Op.ACQUIRE -> SamplingTables.stopsAcquire(object, op);
          case Op.RELEASE -> SamplingTables.stopsRelease(object, op);
          default -> true;
        };
    long now = stopped && Op.releases(op) ? System.nanoTime() : 0;
    int token =
        stopped && enter(object, op, stamp, now) ? LockProbes.FOLLOWED : LockProbes.UNFOLLOWED;
    contention.enterOuter(object, op);
    return token | LockProbes.OUTERMOST;
  }

  /** Returns whether the call is being followed. {@code now} is the time, for a release. */
  @DontInline
  boolean enter(Object object, int op, long stamp, long now) {
    if (!session.traces) {
      return false;
    } else if (muted) {
      skip(object, op);
      return false;
    }
    muted = true;
    try {
      if (tracker.lock() != null || contention.isInOuterCall()) {
        nested(object, op);
        return false;
      }
      return switch (Op.kind(op)) {
        case Op.ACQUIRE -> acquire(object, op, 0);
        case Op.RELEASE -> release(orOuter(known(object)), op, stamp, now);
        case Op.SUSPEND -> suspend(object, op, now);
        case Op.RESUME -> resume(object, op);
        case Op.CONVERT -> convert(object, op, stamp);
        default -> tracker.beginAwait(served(object));
      };
    } finally {
      muted = false;
    }
  }

  /** {@code result} is 0 for a failure. {@code now} is the time, for a followed acquire. */
  void exit(Object object, int op, int token, long result, long now) {
    if ((token & LockProbes.OUTERMOST) != 0) {
      tracker.waited(contention.leaveOuter(object, op, result != 0));
    }
    if ((token & LockProbes.FOLLOWED) != 0) {
      endFollowed(op, result, now);
    }
    if (Op.kind(op) == Op.SUSPEND && result != 0) {
      contention.awaitingSignal(object, op);
    }
  }

  /** The wait loop of a JDK lock has ended. It is followed itself only after a condition wait. */
  void dequeued(long waitedNanos, int token, boolean acquired, long now) {
    tracker.waited(waitedNanos);
    if ((token & LockProbes.FOLLOWED) != 0) {
      endFollowed(Op.RESUME, acquired ? 1 : 0, now);
    }
  }

  private void endFollowed(int op, long result, long now) {
    if (!muted) {
      muted = true;
      try {
        if (Op.kind(op) == Op.AWAIT) {
          tracker.endAwait(result != 0);
        } else {
          tracker.end(result, now, this);
        }
      } finally {
        muted = false;
      }
    }
  }

  void parking() {
    if (muted) {
      contention.parkedInAgent = true;
    } else {
      tracker.pause();
    }
  }

  void parked() {
    Wait wait = muted ? null : session.waits.of(Thread.currentThread(), null);
    if (wait != null) {
      wait.awake(System.nanoTime());
    }
    if (!muted) {
      tracker.unpause();
    }
  }

  private boolean acquire(Object object, int op, long convertedStamp) {
    LockState lock = known(object);
    if (acquireSampler != null) {
      return acquireSampler.acquire(lock, object, op, convertedStamp);
    }
    lock = lock != null ? lock : session.lockState(object);
    if (lock.isPart) {
      return false; // A condition of an alternating lock is moving a thread from part to part.
    }
    LockRecorder recorder = recorderOf(lock, object, op);
    locate();
    tracker.prepare(null, /* inWindow= */ true, /* watched= */ true);
    return !recorder.ignored && tracker.beginAcquire(lock, recorder, object, op, convertedStamp);
  }

  private boolean release(@Nullable LockState lock, int op, long stamp, long now) {
    if (lock == null || stamp == 0) {
      return lock != null && tracker.beginRelease(lock, op, 0, now);
    }
    return !StampedLock.isOptimisticReadStamp(stamp)
        && tracker.beginRelease(
            lock, StampedLock.isReadLockStamp(stamp) ? op | Op.SHARED : op, stamp, now);
  }

  /** A wrapper can be released through its delegate. Only exact mode sees enough to tell. */
  private @Nullable LockState orOuter(@Nullable LockState lock) {
    LockState outer = lock == null || lock.isPart || session.sampler != null ? null : lock.outer;
    return lock != null && outer != null && !tracker.holds(lock, 0) && tracker.holds(outer, 0)
        ? outer
        : lock;
  }

  private boolean suspend(Object object, int op, long now) {
    suspended = served(object);
    suspendedBy = System.identityHashCode(object);
    return release(suspended, op, 0, now);
  }

  private boolean resume(Object part, int op) {
    LockState lock =
        suspended != null && suspendedBy == System.identityHashCode(part)
            ? suspended
            : served(part);
    suspended = null;
    Object object = lock == null ? null : lock.get();
    return object != null && acquire(object, op, 0);
  }

  /** An exchange of one lock stamp for another both ends a passage and starts one. */
  private boolean convert(Object object, int op, long stamp) {
    boolean toShared = (op & Op.SHARED) != 0;
    if (toShared ? StampedLock.isReadLockStamp(stamp) : StampedLock.isWriteLockStamp(stamp)) {
      return false;
    }
    return acquire(object, Op.withKind(op, Op.ACQUIRE), StampedLock.isLockStamp(stamp) ? stamp : 0);
  }

  /** A lock called by another's acquire or release: its accesses go to the outer passage. */
  @DontInline
  private void nested(Object object, int op) {
    skip(object, op);
    if (Op.kind(op) != Op.ACQUIRE) {
      return;
    }
    boolean showsWaits = (op & Op.FOREIGN) == 0 || (op & Op.DECLARES_WAITS) != 0;
    if (showsWaits && (op & Op.TRIES_ONCE) == 0) {
      tracker.sawSlowPath();
    }
    LockState outer = tracker.lock();
    Object outerObject = contention.outerLock();
    if (outer == null && outerObject != null) {
      outer = session.locks.find(outerObject);
    }
    if (outer == null || outer.refersTo(object)) {
      return;
    }
    LockState inner = session.lockState(object);
    if (inner.outer != outer && !inner.isPart) {
      inner.outer = outer;
      inner.delegate = true;
      inner.setOpen(false);
      if (acquireSampler != null) {
        SamplingTables.setLane(inner.hash, Sampler.DELEGATES);
      }
    }
  }

  private void skip(Object object, int op) {
    if (acquireSampler != null && Op.kind(op) == Op.ACQUIRE) {
      acquireSampler.skip(object, op);
    }
  }

  /** Stops tracing the section if the budget cannot pay for the objects that it goes through. */
  void chargeLookups() {
    tracker.chargeLookups();
  }

  /** A table full of short-lived threads must not evict one that lives. */
  @Override
  boolean isGone() {
    return !(get() instanceof Thread thread) || !thread.isAlive();
  }

  @Override
  void removed() {
    lastHolding = Holding.NONE;
    Holdings held = holdings;
    if (held != null) {
      held.flush();
    }
  }

  @ForceInline
  Holdings holdings() {
    Holdings held = holdings;
    if (held == null) {
      holdings = held = new Holdings(session, this);
    }
    return held;
  }

  void bypassed() {
    tracker.bypassed();
  }

  void made(Object object) {
    if (muted) {
      return;
    }
    muted = true;
    try {
      long start = System.nanoTime();
      LockState lock = session.lockState(object);
      if (lock.site == null) {
        LockSite site = session.host.madeAt(object);
        lock.site = site;
        site.made(object);
        lock.favoured = site.favoursNext();
        lock.seenFromBirth = session.sampler == null;
        session.link(lock, object, identity);
        if (object.getClass().getClassLoader() != null) {
          // Its own constructor may have been running before it was woven.
          session.objectState(object, identity, false).durable = true;
        }
        if (session.sampler != null) {
          session.sampler.born(lock, System.nanoTime() - start);
        }
      }
    } finally {
      muted = false;
    }
  }

  /** Ends a probe that has noted a new object. {@code from} is {@link Session#beginAllocating}. */
  void endAllocating(long from, Object object) {
    if (from != 0 && !muted) {
      if (gaps == null) {
        gaps = new AllocationGaps();
      }
      gaps.close(from, object, session.objectStates.find(object));
    }
  }

  /** The conditions of the JDK's synchronizers lead to their lock by themselves. */
  void conditionMade(Object condition, Object lock) {
    if (!muted
        && !(condition instanceof AbstractQueuedSynchronizer.ConditionObject)
        && !(condition instanceof AbstractQueuedLongSynchronizer.ConditionObject)) {
      ObjectState objectState = session.objectState(condition, identity, false);
      objectState.durable = true;
      objectState.lock = session.lockState(lock);
    }
  }

  void catchUp() {
    boolean was = muted;
    muted = true;
    try {
      session.host.catchUp();
    } finally {
      muted = was;
    }
  }

  /** Brings the thread's node up to date, as often as the cost of asking allows. */
  void locate() {
    Locator locator = session.locator;
    if (locator == null) {
      return;
    }
    long reuse = locator.reuseNanos();
    if (reuse > 0) {
      long now = System.nanoTime();
      if (now - locateAt < 0) {
        return;
      }
      locateAt = now + reuse;
    }
    boolean was = muted;
    muted = true;
    try {
      Node node = locator.locate();
      if (identity.node != node) {
        identity.node = node;
      }
    } finally {
      muted = was;
    }
  }

  private @Nullable LockState known(Object object) {
    LockState lock = lastLock;
    if (lock != null && lock.refersTo(object) && !lock.isRemoved()) {
      return lock;
    }
    lastLock = session.locks.find(object);
    return lastLock;
  }

  /** The outermost lock that a synchronizer, a library lock or a condition works for. */
  @Nullable LockState served(Object object) {
    ObjectState objectState = session.objectStates.find(object);
    if (objectState != null && objectState.lock != null) {
      return objectState.lock;
    }
    // A synchronizer has a state of its own only to stand in for a lock that is not known.
    LockState lock =
        object instanceof AbstractOwnableSynchronizer && !(object instanceof Lock)
            ? (objectState == null ? null : objectState.exclusiveLock)
            : known(object);
    return lock != null && lock.outer != null ? lock.outer : lock;
  }

  LockRecorder recorderOf(LockState lock, Object object, int op) {
    boolean shared = (op & Op.SHARED) != 0;
    LockRecorder recorder = shared ? lock.sharedRecorder : lock.recorder;
    if (recorder == null) {
      return firstRecorderOf(lock, object, shared);
    } else if (!lock.durable) {
      lock.durable = true; // It has been used more than once.
      durable = true;
    }
    LockRecorder inTurn = recorder.inTurn();
    if (inTurn != recorder) {
      // With one trace budget, all sides are sampled alike, and no turn begins with a burst of
      // tracing.
      inTurn.traceBudget = inTurn.traceBudget != null ? inTurn.traceBudget : recorder.traceBudget;
      inTurn.instances = Math.max(inTurn.instances, recorder.instances);
      lock.recorder = inTurn;
    }
    return inTurn;
  }

  @DontInline
  private LockRecorder firstRecorderOf(LockState lock, Object object, boolean shared) {
    LockSite site = lock.site;
    if (site == null) {
      site = lock.site = siteOfUnseen(object);
    }
    session.link(lock, object, identity);
    LockRecorder recorder = site.recorder(object, shared);
    if (!(object instanceof AbstractOwnableSynchronizer) && lock.isNewTo(shared)) {
      recorder.instances++;
    }
    if (shared) {
      lock.sharedRecorder = recorder;
    } else {
      lock.recorder = recorder;
    }
    return recorder;
  }

  /** A lock that threads have waited for already keeps the name that they gave it. */
  private LockSite siteOfUnseen(Object object) {
    Object synchronizer = Synchronizers.of(object);
    LockState waitedFor = synchronizer == null ? null : session.locks.find(synchronizer);
    LockSite site = waitedFor == null ? null : waitedFor.site;
    return site != null ? site : session.host.usedAt(object);
  }
}
