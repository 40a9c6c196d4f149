package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/** Where the events of like locks from one site go. Called with the thread's probes muted. */
public abstract class LockRecorder {
  public static final int ACQUIRED = 0;
  public static final int REENTERED = 1;
  public static final int FAILED = 2;
  public static final int BYPASSED = 3;

  public static final long STALL_NANOS = 1_000_000;

  /** A hold count that cannot be asked for, or a time that was not taken. */
  public static final int UNKNOWN = -1;

  public final boolean ignored;
  final boolean shared;
  final boolean ownerChecked;

  /** Whether all its acquires are the JDK's or the library's. */
  final boolean builtIn;

  /** Whether a lock is sure to have one holder at most, which alone can release it. */
  final boolean soleHolder;

  /** This recorder's share of sampling, once it has one. */
  volatile @Nullable TraceBudget traceBudget;

  /** Whether its locks are known to wait where a probe sees it. Any thread may set this. */
  boolean hasSlowPath;

  /** The fewest accesses that an acquire has made, for locks with no slow path. A hint. */
  long fewestAccesses = Long.MAX_VALUE;

  /** The shortest time that a successful acquire has taken. A hint. */
  long quickestWaitNanos = Long.MAX_VALUE;

  /** How many locks have come here. A hint. */
  public int instances;

  /**
   * The hash of a lock whose next waiter is to call {@link #findOwner}, or 0. The watcher sets it.
   */
  public volatile int ownerWantedOf;

  /** What {@link StackAllowance} goes by. Both are hints. */
  protected boolean hasStalled;

  int stacksTaken;

  /**
   * @param ignored whether the locks are to be left alone
   * @param ownerChecked whether only the holder can release, and {@link #holdCount} knows
   */
  protected LockRecorder(boolean ignored, boolean shared, boolean ownerChecked, boolean builtIn) {
    this.ignored = ignored;
    this.shared = shared;
    this.ownerChecked = ownerChecked;
    this.builtIn = builtIn;
    hasSlowPath = builtIn;
    soleHolder = ownerChecked && builtIn && !shared;
  }

  /** Where a lock's algorithms take turns, each has a recorder. This gives the present one. */
  public LockRecorder inTurn() {
    return this;
  }

  /** How many holds the calling thread has on {@code lock}, or {@link #UNKNOWN}. */
  public abstract int holdCount(Object lock);

  /** Takes a finished passage, which was timed and may have been traced. The caller reuses it. */
  public abstract void record(Passage passage);

  /** Takes events that have no passage to show. */
  public abstract void count(int outcome, int times, long threadId);

  /** Takes {@code times} events like {@code sample}, of which {@code timed} were as long. */
  public abstract void repeat(Sample sample, int times, int timed);

  /** Takes a wait that has ended, on any thread. */
  public abstract void waited(Wait wait);

  /** Looks on the calling thread's stack for the object that owns the lock that it waits for. */
  public void findOwner(int hash) {}
}
