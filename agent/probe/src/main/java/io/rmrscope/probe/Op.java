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

  /** Shared access to a lock object that also offers exclusive access. */
  public static final int SHARED = 1 << 3;

  /** Holds are told apart by stamp, not by thread, and are not reentrant. */
  public static final int STAMPED = 1 << 4;

  /** A method of the lock library, which may wait in a release and may serve an outer lock. */
  public static final int LIBRARY = 1 << 5;

  private static final int KIND = 7;

  private Op() {}

  public static int kind(int op) {
    return op & KIND;
  }

  static int withKind(int op, int kind) {
    return (op & ~KIND) | kind;
  }
}
