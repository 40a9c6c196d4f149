package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * The acquire or release that one thread is in, and the rules that turn those into passages.
 *
 * <p>While the lock is held it only reads the clock and moves one pointer. Recording waits until
 * the release has returned.
 */
final class PassageTracker {
  private static final int MAX_SPARES = 8;

  /** An acquire this long may have slept, and woken on another node. */
  private static final long MAY_HAVE_SLEPT_NANOS = 10_000;

  /** A thread that was stopped while classes were redefined has stood for longer than this. */
  private static final long REDEFINITION_NANOS = 100_000;

  /** A hold shorter than this is mostly the probes' own time. */
  private static final long PROBES_HOLD_NANOS = 500;

  private final Session session;
  private final ThreadIdentity identity;
  private final AccessTracer accesses;

  /** Null outside a section. */
  private @Nullable LockState lock;

  private @Nullable LockRecorder recorder;
  private int op;
  private long startedAt;
  private boolean tracing;
  private int reweaving;

  /** Whether its row counts this thread as traced, which it does not while the thread sleeps. */
  private boolean countedAsTraced;

  /** What a {@link Wait} has measured of this acquire. */
  private long waitedNanos;

  /** Collects this section's accesses. After a successful acquire it stays with the lock. */
  private Passage current;

  /** The hold that this section re-enters or releases. */
  private @Nullable Passage held;

  private boolean reentrant;
  private long convertedStamp;
  private int strayReleases;

  /** The depth given up by the last condition wait, and on which lock. */
  private int suspendedDepth;

  private @Nullable LockState suspendedOn;

  /** The lock whose own kind of condition the thread is waiting on, and how the wait began. */
  private @Nullable LockState awaitingOn;

  private int awaitedDepth;
  private boolean awaitedInterrupted;
  private long awaitedAt;

  private @Nullable Passage spares;
  private int spareCount;

  PassageTracker(Session session, ThreadIdentity identity, AccessTracer accesses) {
    this.session = session;
    this.identity = identity;
    this.accesses = accesses;
    current = new Passage(identity);
  }

  @Nullable LockState lock() {
    return lock;
  }

  boolean holds(LockState lock, int op) {
    return (op & Op.STAMPED) == 0 && lock.holds().of(identity, false, 0) != null;
  }

  /** Says how closely the next acquire is to be followed. See the fields of {@link Passage}. */
  void prepare(@Nullable Sample sample, boolean inWindow, boolean watched) {
    Passage passage = current;
    passage.clear();
    passage.holder = identity;
    passage.sample = sample;
    passage.inWindow = inWindow;
    passage.watched = watched;
    if (sample != null) {
      sample.begin();
    }
  }

  /** Returns true, for the caller to pass on. */
  @DontInline
  boolean beginAcquire(
      LockState lock, LockRecorder recorder, Object object, int op, long convertedStamp) {
    boolean mayReenter = (op & Op.STAMPED) == 0 && Op.kind(op) == Op.ACQUIRE;
    held = mayReenter ? lock.holds().of(identity, false, 0) : null;
    reentrant =
        held != null || (mayReenter && !lock.seenFromBirth && recorder.holdCount(object) > 0);
    this.convertedStamp = convertedStamp;
    Passage passage = current;
    waitedNanos = 0;
    passage.shared = (op & Op.SHARED) != 0;
    passage.traced =
        passage.inWindow && (session.sampler == null || lock.windowPassages > lock.warmUp);
    begin(lock, recorder, op, passage.watched, passage, passage);
    startedAt = System.nanoTime();
    return true;
  }

  /** Returns whether the release is of a hold that was seen. */
  @DontInline
  boolean beginRelease(LockState lock, int op, long stamp, long now) {
    boolean shared = (op & Op.SHARED) != 0;
    LockRecorder recorder = shared ? lock.sharedRecorder : lock.recorder;
    if (recorder == null) {
      return false;
    }
    Passage passage = lock.holds().of(identity, shared, stamp);
    reentrant = passage != null && passage.depth > 1 && Op.kind(op) == Op.RELEASE;
    if (!reentrant && (passage == null || !takeOwn(lock, recorder, passage))) {
      passage = recorder.ownerChecked ? null : takeOthers(lock, shared, stamp);
    }
    if (passage == null) {
      return false;
    }
    held = passage;
    if (!recorder.hasSlowPath && !reentrant) {
      SpinEstimate.releasing(lock, identity, now);
    }
    strayReleases = lock.strayReleases;
    startedAt = now;
    current.clear();
    // A release that cannot be refused adds straight to its passage.
    Passage log = recorder.soleHolder && !reentrant ? passage : current;
    if (!reentrant) {
      passage.lineMisses.beginRelease(now - passage.acquiredAt > PROBES_HOLD_NANOS);
    }
    begin(lock, recorder, op, passage.watched, log, reentrant ? current : passage);
    return true;
  }

  private static boolean takeOwn(LockState lock, LockRecorder recorder, Passage passage) {
    return recorder.soleHolder ? lock.holds().removeSole(passage) : lock.holds().remove(passage);
  }

  /** The hold of another thread, which a lock without an owner lets this one release. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only a change is looked for.
  private @Nullable Passage takeOthers(LockState lock, boolean shared, long stamp) {
    Passage passage = lock.holds().removeAny(shared, stamp);
    if (passage == null && session.sampler == null && shared) {
      // Readers can hold equal stamps, so another reader's release may have taken ours.
      passage = lock.holds().removeAny(shared, 0);
    }
    if (passage == null) {
      lock.strayReleases++;
    }
    return passage;
  }

  private void begin(
      LockState lock, LockRecorder recorder, int op, boolean traced, Passage log, Passage whole) {
    tracing = traced;
    if (traced) {
      reweaving = session.reweaving;
      unpause();
      accesses.begin(log, whole.lineMisses, lock, recorder);
    }
    this.recorder = recorder;
    this.op = op;
    this.lock = lock;
  }

  /** Spares every other thread the slow path of its accesses, while this one sleeps. */
  void pause() {
    if (countedAsTraced) {
      countedAsTraced = false;
      SamplingTables.addTraced(-1);
    }
  }

  void unpause() {
    if (tracing && !countedAsTraced && session.sampler != null) {
      countedAsTraced = true;
      SamplingTables.addTraced(1);
    }
  }

  /** Leaves the passage only timed if the budget cannot pay for more of its accesses. */
  void chargeLookups() {
    Sampler sampler = session.sampler;
    if (sampler != null && lock != null && recorder != null && !sampler.affordsLookups(recorder)) {
      leaveOnlyTimed(lock);
    }
  }

  private void leaveOnlyTimed(LockState lock) {
    stopTracing(lock);
    Passage passage = held != null && !Op.acquires(op) ? held : current;
    passage.traced = false;
    passage.watched = false;
  }

  /** If so, the old form of a method may have called the new form of one, which has no probes. */
  private boolean maySpanReweaving() {
    return (reweaving != session.reweaving || reweaving % 2 != 0)
        && System.nanoTime() - startedAt > REDEFINITION_NANOS;
  }

  /**
   * Whether a section that succeeded ran without probes. The clock misses a thread that was stopped
   * in the old form of a method before its section began, but no built-in lock changes hands
   * without an access.
   */
  private boolean ranWithoutProbes(LockRecorder recorder) {
    return accesses.sectionIsEmpty() && recorder.builtIn && !reentrant && reweaving != 0;
  }

  private void stopTracing(LockState lock) {
    if (tracing) {
      tracing = false;
      accesses.end(lock);
      pause();
    }
  }

  void waited(long nanos) {
    waitedNanos += nanos;
  }

  void sawSlowPath() {
    if (lock != null && recorder != null && !recorder.hasSlowPath) {
      recorder.hasSlowPath = true;
    }
  }

  void bypassed() {
    if (lock != null) {
      current.outcome = LockRecorder.BYPASSED;
    }
  }

  /** {@code result} is 0 for a failure. */
  @DontInline
  void end(long result, long now, ThreadTracer tracer) {
    LockState lock = this.lock;
    LockRecorder recorder = this.recorder;
    if (lock == null || recorder == null) {
      return; // The section began before a detach.
    }
    this.lock = null;
    boolean acquire = Op.acquires(op);
    if (tracing && (maySpanReweaving() || (result != 0 && ranWithoutProbes(recorder)))) {
      leaveOnlyTimed(lock);
    }
    stopTracing(lock);
    Passage held = this.held;
    this.held = null;
    if (!acquire) {
      if (held != null) {
        released(lock, recorder, held, result != 0);
      }
      return;
    }
    timeAcquire(lock, recorder, now);
    if (result == 0) {
      current.outcome = LockRecorder.FAILED;
      count(recorder, current, now);
    } else if (reentrant && (held == null || holds(lock, op))) {
      // The hold that the thread came with may have been released by another while it waited.
      reentered(lock, recorder, held, now);
    } else {
      if (current.watched && current.waitNanos >= MAY_HAVE_SLEPT_NANOS) {
        tracer.locate();
      }
      current.stamp = (op & Op.STAMPED) != 0 ? result : 0;
      acquired(lock, recorder, now);
    }
  }

  private void timeAcquire(LockState lock, LockRecorder recorder, long now) {
    Passage passage = current;
    // A signalled thread has waited since before this call.
    passage.waitNanos = Math.max(waitedNanos, now - startedAt);
    passage.waitMeasured = waitedNanos > 0;
    boolean spun =
        !recorder.hasSlowPath
            && !reentrant
            && SpinEstimate.metHolder(lock, recorder, passage, startedAt);
    passage.estimatedNanos = spun ? passage.waitNanos : 0;
    passage.contended = passage.waitMeasured || spun;
  }

  private void reentered(LockState lock, LockRecorder recorder, @Nullable Passage held, long now) {
    current.outcome = LockRecorder.REENTERED;
    if (awaitingOn == lock) {
      return; // A condition is taking back its holds.
    }
    if (held != null) {
      held.depth++;
    }
    if (session.sampler != null && !recorder.ownerChecked) {
      session.sampler.traceBudgetOf(recorder).followsAll = true;
    }
    count(recorder, current, now);
  }

  private void acquired(LockState lock, LockRecorder recorder, long now) {
    Passage passage = current;
    if (convertedStamp != 0) {
      endConverted(lock, !passage.shared);
    }
    passage.node = identity.node;
    passage.depth = Op.kind(op) == Op.RESUME ? resumedDepth(lock, recorder) : 1;
    if (passage.watched && !passage.shared && !recorder.shared) {
      handOver(lock, passage);
      if (accesses.tieTo(lock) && !recorder.hasSlowPath) {
        recorder.hasSlowPath = true;
      }
    }
    Passage spare = takeSpare();
    Holds holds = lock.holds();
    pin(lock, 1);
    // A pin, or a look at the thread's node, takes long enough to show in the hold.
    boolean delayed = session.sampler != null || passage.waitNanos >= MAY_HAVE_SLEPT_NANOS;
    passage.acquiredAt = delayed ? System.nanoTime() : now;
    if (recorder.soleHolder ? holds.addSole(passage) : keep(lock, recorder, passage)) {
      current = spare;
    } else {
      pin(lock, -1);
      lose(recorder, passage);
    }
  }

  /** A lock that any thread can release has its holds searched at each release, so it keeps few. */
  private boolean keep(LockState lock, LockRecorder recorder, Passage passage) {
    boolean searched = session.sampler != null && !recorder.ownerChecked;
    return lock.holds().add(passage, searched ? Holds.FEW_SLOTS : Holds.MAX_SLOTS);
  }

  private void handOver(LockState lock, Passage passage) {
    if (lock.lastHolder != identity) {
      passage.handedOverFrom = lock.lastHolder == null ? null : lock.lastNode;
      lock.lastHolder = identity;
    }
    if (lock.lastNode != passage.node) {
      lock.lastNode = passage.node;
    }
  }

  private int resumedDepth(LockState lock, LockRecorder recorder) {
    Object object = lock.get();
    int known = suspendedOn == lock ? suspendedDepth : 0;
    suspendedOn = null;
    return known > 0 || object == null
        ? Math.max(1, known)
        : Math.max(1, recorder.holdCount(object));
  }

  /** The old hold of a converted stamp ends with no exit section of its own. */
  private void endConverted(LockState lock, boolean shared) {
    LockRecorder recorder = shared ? lock.sharedRecorder : lock.recorder;
    Passage old = lock.holds().of(identity, shared, convertedStamp);
    if (old == null || !lock.holds().remove(old)) {
      old = takeOthers(lock, shared, convertedStamp);
    }
    if (old != null && recorder != null) {
      finish(lock, recorder, old, startedAt);
    }
  }

  private void released(LockState lock, LockRecorder recorder, Passage passage, boolean succeeded) {
    if (reentrant) {
      passage.depth -= succeeded ? 1 : 0;
    } else if (succeeded) {
      suspendedOn = Op.kind(op) == Op.SUSPEND ? lock : null;
      suspendedDepth = passage.depth;
      if (!recorder.soleHolder) {
        passage.addAll(current);
      }
      finish(lock, recorder, passage, startedAt);
    } else if (lock.strayReleases != strayReleases || !keep(lock, recorder, passage)) {
      // The real holder released while this call, which was refused, had its hold.
      pin(lock, -1);
      lose(recorder, passage);
    }
  }

  @DontInline
  private void finish(LockState lock, LockRecorder recorder, Passage passage, long releasedAt) {
    pin(lock, -1);
    if (passage.outcome == LockRecorder.ACQUIRED) {
      passage.holdNanos = Math.max(0, releasedAt - passage.acquiredAt);
      if (passage.waitNanos < recorder.quickestWaitNanos) {
        recorder.quickestWaitNanos = passage.waitNanos;
      }
      recorder.record(passage);
      conclude(recorder, passage, true, releasedAt);
    } else {
      count(recorder, passage, releasedAt);
    }
    if (session.sampler != null) {
      session.sampler.finished(lock, recorder, passage, releasedAt);
    }
    if (spareCount < MAX_SPARES) {
      passage.next = spares;
      spares = passage;
      spareCount++;
    }
  }

  private void lose(LockRecorder recorder, Passage passage) {
    if (session.sampler == null || recorder.ownerChecked) {
      session.lostHolds.incrementAndGet();
    }
    count(recorder, passage, System.nanoTime());
  }

  @DontInline
  private void count(LockRecorder recorder, Passage passage, long now) {
    recorder.count(passage.outcome, 1, passage.holder.id);
    conclude(recorder, passage, false, now);
  }

  /** Passes on what else the passage stands for: its followers, and an estimate of time waited. */
  private void conclude(LockRecorder recorder, Passage passage, boolean timed, long now) {
    Sample sample = passage.sample;
    if (sample != null) {
      passage.sample = null;
      sample.finish(recorder, passage, timed, now);
    }
    if (passage.estimatedNanos > 0) {
      Wait wait = Wait.estimate(recorder, passage.estimatedNanos, now);
      if (passage.estimatedNanos >= LockRecorder.STALL_NANOS
          && session.stackAllowance.take(recorder)) {
        wait.stack = new Throwable(); // The lock has been released, or was never had.
      }
      recorder.waited(wait);
    }
  }

  /** Returns whether the thread has a hold on the condition's lock that was seen. */
  boolean beginAwait(@Nullable LockState lock) {
    Passage passage = lock == null ? null : lock.holds().of(identity, false, 0);
    if (passage == null || awaitingOn != null) {
      return false;
    }
    awaitingOn = lock;
    awaitedDepth = passage.depth;
    awaitedInterrupted = Thread.currentThread().isInterrupted();
    awaitedAt = System.nanoTime();
    return true;
  }

  /**
   * A condition that went through its lock's own methods has ended one passage and begun another.
   * One that did not is given the same two passages here, with the unseen part as unresolved.
   */
  void endAwait(boolean succeeded) {
    LockState lock = awaitingOn;
    awaitingOn = null;
    Passage old = lock == null ? null : lock.holds().of(identity, false, 0);
    LockRecorder recorder = lock == null ? null : lock.recorder;
    if (lock == null || old == null || recorder == null) {
      return;
    }
    old.depth = awaitedDepth;
    if (old.acquiredAt - awaitedAt >= 0 || (awaitedInterrupted && !succeeded)) {
      return;
    }
    Passage fresh = takeSpare();
    fresh.clear();
    fresh.holder = identity;
    fresh.node = identity.node;
    fresh.shared = false;
    fresh.traced = old.traced;
    fresh.watched = old.watched;
    fresh.inWindow = old.inWindow;
    fresh.depth = old.depth;
    fresh.unresolved = 1;
    fresh.acquiredAt = System.nanoTime();
    if (lock.holds().remove(old) && keep(lock, recorder, fresh)) {
      pin(lock, 1);
      old.unresolved++;
      finish(lock, recorder, old, awaitedAt);
    }
  }

  /** Keeps the lock's release, and any reentry, on the slow path for as long as it is held. */
  private void pin(LockState lock, int pins) {
    if (session.sampler != null) {
      lock.addPins(pins);
    }
  }

  private Passage takeSpare() {
    Passage spare = spares;
    if (spare == null) {
      return new Passage(identity);
    }
    spares = spare.next;
    spare.next = null;
    spareCount--;
    return spare;
  }
}
