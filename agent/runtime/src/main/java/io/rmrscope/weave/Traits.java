package io.rmrscope.weave;

/** What a class is, as far as weaving cares: a set of these bits. All are inherited. */
final class Traits {
  static final int LOCK = 1;
  static final int MUTEX = 1 << 1;

  /** Named by {@code include}. */
  static final int INCLUDED = 1 << 2;

  /** Has methods that are marked as acquiring it. */
  static final int MARKED = 1 << 3;

  static final int STAMPED = 1 << 4;

  /** What locks are built on. A read-write lock often keeps the algorithm for its two views. */
  static final int SYNCHRONIZER = 1 << 5;

  static final int CONDITION = 1 << 6;

  /** The traits whose instances are locks. */
  static final int ANY_LOCK = LOCK | MUTEX | INCLUDED | MARKED | STAMPED;

  private Traits() {}

  /** The traits that a type has by its very name. */
  static int ofName(String internalName) {
    return switch (internalName) {
      case "java/util/concurrent/locks/Lock" -> LOCK;
      case "java/util/concurrent/locks/StampedLock" -> STAMPED;
      case "java/util/concurrent/locks/Condition" -> CONDITION;
      case "java/util/concurrent/locks/AbstractOwnableSynchronizer",
          "java/util/concurrent/locks/ReadWriteLock",
          "java/util/concurrent/Semaphore" ->
          SYNCHRONIZER;
      case "io/rmrscope/locks/Mutex" -> MUTEX;
      default -> 0;
    };
  }
}
