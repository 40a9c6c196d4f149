package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** One lock object. Plain fields are hints, or are written only by the lock's holder. */
final class LockState extends Tracked {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long PINS = U.objectFieldOffset(LockState.class, "pins");
  private static final long USES = U.objectFieldOffset(LockState.class, "uses");
  private static final long OPEN = U.objectFieldOffset(LockState.class, "open");
  private static final long HOLDS = U.objectFieldOffset(LockState.class, "holds");

  /** Null until the lock is used, if its construction was not seen. */
  volatile @Nullable Origin origin;

  /** Whether every hold since the lock was made has been seen. */
  boolean seenFromBirth;

  /** The accounts of methods without and with {@link Op#SHARED}. */
  @Nullable Account account;

  @Nullable Account sharedAccount;

  /** The lock that last called this one as its delegate. */
  @Nullable LockState outer;

  /**
   * Whether it is declared to be used by {@link #outer} alone, as a swapped lock's algorithm is.
   */
  boolean isPart;

  /** Whether an acquire of this lock has been seen inside another lock's. */
  boolean delegate;

  /** The mutex whose processes own this lock's variables. */
  @Nullable Shadow mutex;

  @Nullable Actor lastHolder;
  @Nullable Node lastNode;

  /** For a lock with no slow path: its last followed release, and whether threads share it. */
  long releasedAt;

  @Nullable Actor releasedBy;
  boolean sharedByThreads;

  /** Releases that found no hold. */
  volatile int strayReleases;

  /** {@link Session#epoch} at the last release by a thread that had no {@link Holding}, or 0. */
  volatile int passedOnAt;

  /** Passages in the current window, and how many of them only warm the {@code cc} model up. */
  int windowPassages;

  int warmUp;

  /** How many of this window's passages are outside the budget, as part of a survey. */
  int surveyed;

  /** {@link #windowPassages} when the sampler last looked. */
  int passagesAtReview;

  boolean seated;

  /** Whether it is in use and its passages are going untraced. The sampler writes it. */
  boolean throttled;

  /** See {@link Neighbours}. */
  volatile LockState[] neighbours = Neighbours.NONE;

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
    Gate.addPins(hash, value ? 1 : -1);
    return true;
  }

  /** Once the state has been removed, {@link #pins} stays negative and the gate is left alone. */
  void addPins(int count) {
    if (U.getAndAddInt(this, PINS, count) >= 0) {
      Gate.addPins(hash, count);
    }
  }

  @Override
  void removed() {
    setOpen(false);
    throttled = false;
    Neighbours.forget(this);
    int left = U.getAndSetInt(this, PINS, Integer.MIN_VALUE / 2);
    if (left > 0) {
      Gate.addPins(hash, -left);
    }
  }

  boolean isRemoved() {
    return U.getIntVolatile(this, PINS) < 0;
  }
}
