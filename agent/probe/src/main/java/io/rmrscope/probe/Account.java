package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/** Where the events of like locks from one origin go. Called with the thread's probes muted. */
public abstract class Account {
  public static final int ACQUIRED = 0;
  public static final int REENTERED = 1;
  public static final int FAILED = 2;
  public static final int BYPASSED = 3;

  public static final long STALL_NANOS = 1_000_000;

  /** From {@link #holdCount}, for a lock that cannot be asked. */
  public static final int UNKNOWN = -1;

  final boolean ignored;
  final boolean shared;
  final boolean ownerChecked;
  final boolean flat;

  /** Whether a lock is sure to have one holder at most, which alone can release it. */
  final boolean soleHolder;

  /** This account's share of sampling, once it has one. */
  volatile @Nullable Quota quota;

  /**
   * @param ignored whether the locks are to be left alone
   * @param ownerChecked whether only the holder can release, and {@link #holdCount} knows
   * @param flat whether no acquire method of the lock calls another
   */
  protected Account(boolean ignored, boolean shared, boolean ownerChecked, boolean flat) {
    this.ignored = ignored;
    this.shared = shared;
    this.ownerChecked = ownerChecked;
    this.flat = flat;
    soleHolder = ownerChecked && flat && !shared;
  }

  /** How many holds the calling thread has on {@code lock}, or {@link #UNKNOWN}. */
  public abstract int holdCount(Object lock);

  /** Takes a finished, traced passage. The caller reuses it. */
  public abstract void record(Passage passage);

  /** Takes {@code weight} events that have no passage to show. */
  public abstract void count(int outcome, int weight, Actor actor);

  /** Takes a wait of at least {@link #STALL_NANOS}, whose acquire is still on the stack. */
  public abstract void stalled(long nanos);
}
