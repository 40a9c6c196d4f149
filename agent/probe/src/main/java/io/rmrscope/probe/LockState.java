package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** What the probes know of one lock object. Each group of fields says who writes it. */
final class LockState extends Tracked {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long PINS = U.objectFieldOffset(LockState.class, "pins");
  private static final long USES = U.objectFieldOffset(LockState.class, "uses");
  private static final long OPEN = U.objectFieldOffset(LockState.class, "open");
  private static final long HOLDS = U.objectFieldOffset(LockState.class, "holds");

  // Written by the thread that makes the lock or first uses it. Racing threads write equal values.

  /** Null until the lock is used, if its construction was not seen. */
  volatile @Nullable LockSite site;

  /** Whether every hold since the lock was made has been seen. */
  boolean seenFromBirth;

  /**
   * For methods without {@link Op#SHARED}. Where algorithms take turns, any acquirer updates it.
   */
  @Nullable LockRecorder recorder;

  @Nullable LockRecorder sharedRecorder;

  /** Whether it is declared to serve {@link #outer} alone, as a swapped lock's algorithm is. */
  boolean isPart;

  // Written by any thread that acquires, without order. A stale value misplaces one passage.

  /** The lock that last called this one as its delegate. */
  @Nullable LockState outer;

  /** Whether an acquire of this lock has been seen inside another lock's. */
  boolean delegate;

  /** The mutex whose processes own this lock's variables. */
  @Nullable ObjectState mutex;

  // Written by the holder, so the lock itself orders them. A new window clears the first.

  @Nullable ThreadIdentity lastHolder;
  @Nullable Node lastNode;

  /** For a lock with no slow path: its last followed release, and whether threads share it. */
  long releasedAt;

  @Nullable ThreadIdentity releasedBy;
  boolean sharedByThreads;

  // Written by any thread that releases. Their readers look only for a change.

  /** Releases that found no hold. */
  volatile int strayReleases;

  /** {@link Session#epoch} at the last release by a thread that had no {@link Holding}, or 0. */
  volatile int passedOnAt;

  // Written by the Sampler, on acquiring threads and the upkeep thread, without order. A lost
  // update makes a window a little longer or shorter.

  /** Passages in the current window, and how many of them only warm the {@code cc} model up. */
  int windowPassages;

  int warmUp;

  /** How many of this window's passages are outside the budget, as part of a survey. */
  int surveyed;

  /** {@link #windowPassages} when the upkeep thread last looked. */
  int passagesAtReview;

  /** Whether it has one of its {@link TraceBudget}'s seats. */
  boolean seated;

  /** Whether it is in use and its passages are going untraced. */
  boolean throttled;

  /** Replaced whole by any traced thread. See {@link Neighbours}. */
  volatile LockState[] neighbours = Neighbours.NONE;

  // Any thread changes these, atomically.

  private volatile @Nullable Holds holds;
  private volatile boolean open;

  /** How many holds of this lock have pinned its cell. */
  @SuppressWarnings("unused") // Through PINS.
  private volatile int pins;

  @SuppressWarnings("unused") // Through USES.
  private volatile int uses;

  LockState(Object lock) {
    super(lock);
  }

  /** True for one caller only, for each kind of access. */
  boolean isNewTo(boolean shared) {
    int bit = shared ? 2 : 1;
    return (U.getAndBitwiseOrInt(this, USES, bit) & bit) == 0;
  }

  Holds holds() {
    Holds found;
    while ((found = holds) == null) {
      U.compareAndSetReference(this, HOLDS, null, new Holds(1));
    }
    return found;
  }

  /** Whether a window is open, in which all threads trace every passage of this lock. */
  boolean isOpen() {
    return open;
  }

  /** False if the window was already so. */
  boolean setOpen(boolean value) {
    if (!U.compareAndSetBoolean(this, OPEN, !value, value)) {
      return false;
    }
    SamplingTables.addPins(hash, value ? 1 : -1);
    return true;
  }

  /** Once the state has been removed, {@link #pins} stays negative and its cell is left alone. */
  void addPins(int count) {
    if (U.getAndAddInt(this, PINS, count) >= 0) {
      SamplingTables.addPins(hash, count);
    }
  }

  @Override
  void removed() {
    setOpen(false);
    throttled = false;
    Neighbours.forget(this);
    int left = U.getAndSetInt(this, PINS, Integer.MIN_VALUE / 2);
    if (left > 0) {
      SamplingTables.addPins(hash, -left);
    }
  }

  boolean isRemoved() {
    return U.getIntVolatile(this, PINS) < 0;
  }
}
