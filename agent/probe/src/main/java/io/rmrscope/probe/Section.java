package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * The acquire or release that one thread is in, and the rules that turn those into passages.
 *
 * <p>While the lock is held it only reads the clock and moves one pointer. Recording waits until
 * the release has returned.
 */
final class Section {
  private static final int MAX_SPARES = 8;

  /** An acquire this long may have slept, and woken on another node. */
  private static final long MAY_HAVE_SLEPT_NANOS = 10_000;

  /** A thread that was stopped while classes were redefined has stood for longer than this. */
  private static final long REDEFINITION_NANOS = 100_000;

  /** A hold shorter than this is mostly the probes' own time. */
  private static final long PROBES_HOLD_NANOS = 500;

  private final Session session;
  private final Actor actor;
  private final Accesses accesses;

  /** Null outside a section. */
  private @Nullable LockState lock;

  private @Nullable Account account;
  private int op;
  private long startedAt;
  private boolean tracing;
  private int reweaving;

  /** Whether the gate counts this thread as traced, which it does not while the thread sleeps. */
  private boolean inGate;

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

  Section(Session session, Actor actor, Accesses accesses) {
    this.session = session;
    this.actor = actor;
    this.accesses = accesses;
    current = new Passage(actor);
  }

  @Nullable LockState lock() {
    return lock;
  }

  boolean holds(LockState lock, int op) {
    return (op & Op.STAMPED) == 0 && lock.holds().of(actor, false, 0) != null;
  }

  /** Says how closely the next acquire is to be followed. See the fields of {@link Passage}. */
  void prepare(@Nullable Sample sample, boolean inWindow, boolean watched) {
    Passage passage = current;
    passage.clear();
    passage.holder = actor;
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
      LockState lock, Account account, Object object, int op, long convertedStamp) {
    boolean mayReenter = (op & Op.STAMPED) == 0 && Op.kind(op) == Op.ACQUIRE;
    held = mayReenter ? lock.holds().of(actor, false, 0) : null;
    reentrant =
        held != null || (mayReenter && !lock.seenFromBirth && account.holdCount(object) > 0);
    this.convertedStamp = convertedStamp;
    Passage passage = current;
    waitedNanos = 0;
    passage.shared = (op & Op.SHARED) != 0;
    passage.traced =
        passage.inWindow && (session.sampler == null || lock.windowPassages > lock.warmUp);
    begin(lock, account, op, passage.watched, passage, passage);
    startedAt = System.nanoTime();
    return true;
  }

  /** Returns whether the release is of a hold that was seen. */
  @DontInline
  boolean beginRelease(LockState lock, int op, long stamp, long now) {
    boolean shared = (op & Op.SHARED) != 0;
    Account account = shared ? lock.sharedAccount : lock.account;
    if (account == null) {
      return false;
    }
    Passage passage = lock.holds().of(actor, shared, stamp);
    reentrant = passage != null && passage.depth > 1 && Op.kind(op) == Op.RELEASE;
    if (!reentrant && (passage == null || !takeOwn(lock, account, passage))) {
      passage = account.ownerChecked ? null : takeOthers(lock, shared, stamp);
    }
    if (passage == null) {
      return false;
    }
    held = passage;
    if (!account.hasSlowPath && !reentrant) {
      SpinEstimate.releasing(lock, actor, now);
    }
    strayReleases = lock.strayReleases;
    startedAt = now;
    current.clear();
    // A release that cannot be refused adds straight to its passage.
    Passage log = account.soleHolder && !reentrant ? passage : current;
    if (!reentrant) {
      passage.lineMisses.beginRelease(now - passage.acquiredAt > PROBES_HOLD_NANOS);
    }
    begin(lock, account, op, passage.watched, log, reentrant ? current : passage);
    return true;
  }

  private static boolean takeOwn(LockState lock, Account account, Passage passage) {
    return account.soleHolder ? lock.holds().removeSole(passage) : lock.holds().remove(passage);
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
      LockState lock, Account account, int op, boolean traced, Passage log, Passage whole) {
    tracing = traced;
    if (traced) {
      reweaving = session.reweaving;
      unpause();
      accesses.begin(log, whole.lineMisses, lock, account);
    }
    this.account = account;
    this.op = op;
    this.lock = lock;
  }

  /** Spares every other thread the slow path of its accesses, while this one sleeps. */
  void pause() {
    if (inGate) {
      inGate = false;
      Gate.addTraced(-1);
    }
  }

  void unpause() {
    if (tracing && !inGate && session.sampler != null) {
      inGate = true;
      Gate.addTraced(1);
    }
  }

  /** Leaves the passage only timed if the budget cannot pay for more of its accesses. */
  void chargeLookups() {
    Sampler sampler = session.sampler;
    if (sampler != null && lock != null && account != null && !sampler.affordsLookups(account)) {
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
    if (lock != null && account != null && !account.hasSlowPath) {
      account.hasSlowPath = true;
    }
  }

  void bypassed() {
    if (lock != null) {
      current.outcome = Account.BYPASSED;
    }
  }

  /** {@code result} is 0 for a failure. */
  @DontInline
  void end(long result, long now, Tracer tracer) {
    LockState lock = this.lock;
    Account account = this.account;
    if (lock == null || account == null) {
      return; // The section began before a detach.
    }
    this.lock = null;
    boolean acquire = Op.acquires(op);
    if (tracing && maySpanReweaving()) {
      leaveOnlyTimed(lock);
    }
    stopTracing(lock);
    Passage held = this.held;
    this.held = null;
    if (!acquire) {
      if (held != null) {
        released(lock, account, held, result != 0);
      }
      return;
    }
    timeAcquire(lock, account, now);
    if (result == 0) {
      current.outcome = Account.FAILED;
      count(account, current, now);
    } else if (reentrant && (held == null || holds(lock, op))) {
      // The hold that the thread came with may have been released by another while it waited.
      reentered(lock, account, held, now);
    } else {
      if (current.watched && current.waitNanos >= MAY_HAVE_SLEPT_NANOS) {
        tracer.locate();
      }
      current.stamp = (op & Op.STAMPED) != 0 ? result : 0;
      acquired(lock, account, now);
    }
  }

  private void timeAcquire(LockState lock, Account account, long now) {
    Passage passage = current;
    // A signalled thread has waited since before this call.
    passage.waitNanos = Math.max(waitedNanos, now - startedAt);
    passage.waitMeasured = waitedNanos > 0;
    boolean spun =
        !account.hasSlowPath
            && !reentrant
            && SpinEstimate.metHolder(lock, account, passage, startedAt);
    passage.estimatedNanos = spun ? passage.waitNanos : 0;
    passage.contended = passage.waitMeasured || spun;
  }

  private void reentered(LockState lock, Account account, @Nullable Passage held, long now) {
    current.outcome = Account.REENTERED;
    if (awaitingOn == lock) {
      return; // A condition is taking back its holds.
    }
    if (held != null) {
      held.depth++;
    }
    if (session.sampler != null && !account.ownerChecked) {
      session.sampler.quotaOf(account).followsAll = true;
    }
    count(account, current, now);
  }

  private void acquired(LockState lock, Account account, long now) {
    Passage passage = current;
    if (convertedStamp != 0) {
      endConverted(lock, !passage.shared);
    }
    passage.node = actor.node;
    passage.depth = Op.kind(op) == Op.RESUME ? resumedDepth(lock, account) : 1;
    if (passage.watched && !passage.shared && !account.shared) {
      handOver(lock, passage);
      if (accesses.tieTo(lock) && !account.hasSlowPath) {
        account.hasSlowPath = true;
      }
    }
    Passage spare = takeSpare();
    Holds holds = lock.holds();
    pin(lock, 1);
    // A pin, or a look at the thread's node, takes long enough to show in the hold.
    boolean delayed = session.sampler != null || passage.waitNanos >= MAY_HAVE_SLEPT_NANOS;
    passage.acquiredAt = delayed ? System.nanoTime() : now;
    if (account.soleHolder ? holds.addSole(passage) : keep(lock, account, passage)) {
      current = spare;
    } else {
      pin(lock, -1);
      lose(account, passage);
    }
  }

  /** A lock that any thread can release has its holds searched at each release, so it keeps few. */
  private boolean keep(LockState lock, Account account, Passage passage) {
    boolean searched = session.sampler != null && !account.ownerChecked;
    return lock.holds().add(passage, searched ? Holds.FEW_SLOTS : Holds.MAX_SLOTS);
  }

  private void handOver(LockState lock, Passage passage) {
    if (lock.lastHolder != actor) {
      passage.handedOverFrom = lock.lastHolder == null ? null : lock.lastNode;
      lock.lastHolder = actor;
    }
    if (lock.lastNode != passage.node) {
      lock.lastNode = passage.node;
    }
  }

  private int resumedDepth(LockState lock, Account account) {
    Object object = lock.get();
    int known = suspendedOn == lock ? suspendedDepth : 0;
    suspendedOn = null;
    return known > 0 || object == null
        ? Math.max(1, known)
        : Math.max(1, account.holdCount(object));
  }

  /** The old hold of a converted stamp ends with no exit section of its own. */
  private void endConverted(LockState lock, boolean shared) {
    Account account = shared ? lock.sharedAccount : lock.account;
    Passage old = lock.holds().of(actor, shared, convertedStamp);
    if (old == null || !lock.holds().remove(old)) {
      old = takeOthers(lock, shared, convertedStamp);
    }
    if (old != null && account != null) {
      finish(lock, account, old, startedAt);
    }
  }

  private void released(LockState lock, Account account, Passage passage, boolean succeeded) {
    if (reentrant) {
      passage.depth -= succeeded ? 1 : 0;
    } else if (succeeded) {
      suspendedOn = Op.kind(op) == Op.SUSPEND ? lock : null;
      suspendedDepth = passage.depth;
      if (!account.soleHolder) {
        passage.addAll(current);
      }
      finish(lock, account, passage, startedAt);
    } else if (lock.strayReleases != strayReleases || !keep(lock, account, passage)) {
      // The real holder released while this call, which was refused, had its hold.
      pin(lock, -1);
      lose(account, passage);
    }
  }

  @DontInline
  private void finish(LockState lock, Account account, Passage passage, long releasedAt) {
    pin(lock, -1);
    if (passage.outcome == Account.ACQUIRED) {
      passage.holdNanos = Math.max(0, releasedAt - passage.acquiredAt);
      if (passage.waitNanos < account.quickestWaitNanos) {
        account.quickestWaitNanos = passage.waitNanos;
      }
      account.record(passage);
      conclude(account, passage, true, releasedAt);
    } else {
      count(account, passage, releasedAt);
    }
    if (session.sampler != null) {
      session.sampler.finished(lock, account, passage, releasedAt);
    }
    if (spareCount < MAX_SPARES) {
      passage.next = spares;
      spares = passage;
      spareCount++;
    }
  }

  private void lose(Account account, Passage passage) {
    if (session.sampler == null || account.ownerChecked) {
      session.lostHolds.incrementAndGet();
    }
    count(account, passage, System.nanoTime());
  }

  @DontInline
  private void count(Account account, Passage passage, long now) {
    account.count(passage.outcome, 1, passage.holder.id);
    conclude(account, passage, false, now);
  }

  /** Passes on what else the passage stands for: its followers, and an estimate of time waited. */
  private void conclude(Account account, Passage passage, boolean timed, long now) {
    Sample sample = passage.sample;
    if (sample != null) {
      passage.sample = null;
      sample.finish(account, passage, timed, now);
    }
    if (passage.estimatedNanos > 0) {
      Wait wait = Wait.estimate(account, passage.estimatedNanos, now);
      if (passage.estimatedNanos >= Account.STALL_NANOS && session.stackAllowance.take(account)) {
        wait.stack = new Throwable(); // The lock has been released, or was never had.
      }
      account.waited(wait);
    }
  }

  /** Returns whether the thread has a hold on the condition's lock that was seen. */
  boolean beginAwait(@Nullable LockState lock) {
    Passage passage = lock == null ? null : lock.holds().of(actor, false, 0);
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
    Passage old = lock == null ? null : lock.holds().of(actor, false, 0);
    Account account = lock == null ? null : lock.account;
    if (lock == null || old == null || account == null) {
      return;
    }
    old.depth = awaitedDepth;
    if (old.acquiredAt - awaitedAt >= 0 || (awaitedInterrupted && !succeeded)) {
      return;
    }
    Passage fresh = takeSpare();
    fresh.clear();
    fresh.holder = actor;
    fresh.node = actor.node;
    fresh.shared = false;
    fresh.traced = old.traced;
    fresh.watched = old.watched;
    fresh.inWindow = old.inWindow;
    fresh.depth = old.depth;
    fresh.unresolved = 1;
    fresh.acquiredAt = System.nanoTime();
    if (lock.holds().remove(old) && keep(lock, account, fresh)) {
      pin(lock, 1);
      old.unresolved++;
      finish(lock, account, old, awaitedAt);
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
      return new Passage(actor);
    }
    spares = spare.next;
    spare.next = null;
    spareCount--;
    return spare;
  }
}
