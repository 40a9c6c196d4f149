package io.rmrscope.locks;

/**
 * One of this library's mutual exclusion algorithms. Use it bare, as a {@link Mutex}, or give it to
 * an {@link AlgorithmLock}, but not both.
 */
public abstract class Algorithm implements Mutex {
  /*
   * A subclass writes its listing in acquire and release. The agent takes enter and exit for the
   * ends of a passage, so an algorithm that is a part of another is called by the inner pair.
   *
   * The Lock layer relies on two things: acquire does not wait while every other process is in its
   * noncritical section, and a process number may pass to another thread between passages.
   */

  /** The most processes that any algorithm takes. */
  public static final int MAX_PROCESSES = 1 << 16;

  /** The process number that stands for a listing's nil, ⊥ or -1. */
  static final int NONE = -1;

  /** What {@link #takePlace} returns where the order of arrival counts for nothing. */
  static final long NO_PLACE = Long.MIN_VALUE;

  final int processes;

  /** Has one spot for each process, and one for the guest or a spare node. */
  final Waits waits;

  private final String name;

  Algorithm(String name, int processes, WaitPolicy policy) {
    checkSize(name, processes);
    this.name = name;
    this.processes = processes;
    this.waits = new Waits(processes + 1, policy);
  }

  @Override
  public final void enter(int p) {
    acquire(checked(p));
  }

  @Override
  public final void exit(int p) {
    release(checked(p));
  }

  /** Returns the algorithm's name in the catalogue. */
  public final String algorithm() {
    return name;
  }

  /** Returns the number of processes. */
  public final int processes() {
    return processes;
  }

  @Override
  public String toString() {
    return name + " for " + processes + " processes";
  }

  /** The entry section. */
  abstract void acquire(int p);

  /** The doorway of a FIFO algorithm: the part of its entry section that never waits. */
  long takePlace(int p) {
    return NO_PLACE;
  }

  /** The rest of the entry section, after {@link #takePlace}. */
  void awaitTurn(int p, long place) {
    acquire(p);
  }

  /** The exit section. */
  abstract void release(int p);

  static void checkSize(String name, int processes) {
    if (processes < 1 || processes > MAX_PROCESSES) {
      throw new IllegalArgumentException(
          name + " takes 1 to " + MAX_PROCESSES + " processes or threads, not " + processes);
    }
  }

  private int checked(int p) {
    if (p < 0 || p >= processes) {
      throw new IllegalArgumentException("process " + p + " is not in 0.." + (processes - 1));
    }
    return p;
  }
}
