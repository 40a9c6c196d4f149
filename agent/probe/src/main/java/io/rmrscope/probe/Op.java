package io.rmrscope.probe;

/** What a woven method does to its lock: one kind, and any of the flags. Fixed at weave time. */
public final class Op {
  public static final int ACQUIRE = 1;

  /** Takes back every hold after a condition wait. */
  public static final int RESUME = 2;

  public static final int RELEASE = 3;

  /** Gives up every hold for a condition wait. */
  public static final int SUSPEND = 4;

  /** Exchanges a {@code StampedLock}'s stamp for a lock stamp. */
  public static final int CONVERT = 5;

  /** A wait on a condition that is built on neither a JDK synchronizer nor the library. */
  public static final int AWAIT = 6;

  /** The wait loop of a JDK synchronizer or a {@code StampedLock}. It also does a RESUME. */
  public static final int QUEUE = 7;

  /** Shared access to a lock object that also offers exclusive access. */
  public static final int SHARED = 1 << 3;

  /** Holds are told apart by stamp, not by thread, and are not reentrant. */
  public static final int STAMPED = 1 << 4;

  /** A method from outside the JDK, which may call other locks and may wait anywhere. */
  public static final int FOREIGN = 1 << 5;

  /** A foreign method that says when it waits, as the lock library's do. */
  public static final int DECLARES_WAITS = 1 << 6;

  /** An acquire that makes one attempt, and so shows nothing of how its caller waits. */
  public static final int TRIES_ONCE = 1 << 7;

  /** The lock has no field that names its holder, so the thread keeps a {@link Holding}. */
  public static final int OWNERLESS = 1 << 8;

  /**
   * A method of {@code Semaphore}. It has no passage, and its result is 1 more than its permits.
   */
  public static final int PERMITS = 1 << 9;

  /** A method that borrows from a pool or returns to it. It has no passage either. */
  public static final int POOL = 1 << 10;

  /** A foreign acquire that takes a timeout. */
  public static final int TIMED = 1 << 11;

  /** A release that threads also call for what they do not hold. */
  public static final int IF_HELD = 1 << 12;

  /** A borrow from a pool whose returns are not seen, so that its borrowers cannot be known. */
  public static final int NO_RETURN = 1 << 13;

  /** A method with no probes at its accesses, which therefore starts no passage and ends none. */
  public static final int UNTRACED = 1 << 14;

  private static final int KIND = 7;

  private Op() {}

  public static int kind(int op) {
    return op & KIND;
  }

  static boolean acquires(int op) {
    return kind(op) == ACQUIRE || kind(op) == RESUME || kind(op) == CONVERT;
  }

  static boolean releases(int op) {
    return kind(op) == RELEASE || kind(op) == SUSPEND;
  }

  static int withKind(int op, int kind) {
    return (op & ~KIND) | kind;
  }
}
