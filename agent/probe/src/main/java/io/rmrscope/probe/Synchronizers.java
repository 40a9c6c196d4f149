package io.rmrscope.probe;

import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Reads the private parts of the JDK's locks, without calling a method that is woven. */
public final class Synchronizers {
  private static final Unsafe U = Unsafe.getUnsafe();

  /** Known by name, since loading these classes early would delay {@code main}. */
  private static final String READ_WRITE = "java.util.concurrent.locks.ReentrantReadWriteLock$";

  private static final String READ_LOCK = READ_WRITE + "ReadLock";
  private static final String WRITE_LOCK = READ_WRITE + "WriteLock";
  private static final String BRAVO_READ_LOCK = "io.rmrscope.locks.BravoLock$ReadLock";
  private static final String BRAVO_WRITE_LOCK = "io.rmrscope.locks.BravoLock$WriteLock";
  private static final String BRAVO_SYNC = "io.rmrscope.locks.BravoSync";
  private static final String STAMPED = "java.util.concurrent.locks.StampedLock";

  private static final long STATE = U.objectFieldOffset(AbstractQueuedSynchronizer.class, "state");
  private static final long PERMITS = U.objectFieldOffset(Semaphore.class, "sync");
  private static final Class<?> SEMAPHORE_SYNC = nested(Semaphore.class, "Sync");
  private static final long SYNC = U.objectFieldOffset(ReentrantLock.class, "sync");
  private static final long OWNER =
      U.objectFieldOffset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");

  private static final Class<?> REENTRANT = nested(ReentrantLock.class, "Sync");
  private static final Class<?> NODE = nested(AbstractQueuedSynchronizer.class, "Node");
  private static final long WAITER = U.objectFieldOffset(NODE, "waiter");

  /** Found at first use, for the same reason. */
  private static long longWaiter;

  private static long stampedState;

  private Synchronizers() {}

  /**
   * The synchronizer of a {@code ReentrantLock}, a semaphore or either side of a read-write lock.
   */
  static @Nullable Object of(Object lock) {
    if (lock instanceof ReentrantLock) {
      return U.getReference(lock, SYNC);
    } else if (lock instanceof Semaphore) {
      return U.getReference(lock, PERMITS);
    }
    String name = lock.getClass().getName();
    boolean isBravo = name.equals(BRAVO_READ_LOCK) || name.equals(BRAVO_WRITE_LOCK);
    Class<?> type = isBravo ? lock.getClass() : jdkClassOf(lock);
    boolean isSide =
        isBravo || type.getName().equals(READ_LOCK) || type.getName().equals(WRITE_LOCK);
    return isSide ? U.getReference(lock, U.objectFieldOffset(type, "sync")) : null;
  }

  /** One object for a lock, whichever of its parts a wait is on. */
  public static Object identityOf(Object key) {
    Object synchronizer = key instanceof AbstractOwnableSynchronizer ? null : of(key);
    return synchronizer != null ? synchronizer : key;
  }

  static int permitsOf(Semaphore semaphore) {
    return U.getIntVolatile(U.getReference(semaphore, PERMITS), STATE);
  }

  public static boolean servesSemaphore(@Nullable Object synchronizer) {
    return SEMAPHORE_SYNC.isInstance(synchronizer);
  }

  public static boolean servesReadWriteLock(Object synchronizer) {
    String name = synchronizer.getClass().getName();
    return name.startsWith(READ_WRITE) || name.equals(BRAVO_SYNC);
  }

  /** The thread that has the synchronizer to itself, if it says. */
  public static @Nullable Thread ownerOf(AbstractOwnableSynchronizer synchronizer) {
    return (Thread) U.getReferenceVolatile(synchronizer, OWNER);
  }

  static boolean isReadLock(Object lock) {
    return jdkClassOf(lock).getName().equals(READ_LOCK)
        || lock.getClass().getName().equals(BRAVO_READ_LOCK);
  }

  /**
   * Whether threads that park on {@code blocker} wait for a JDK lock or semaphore, and no latch.
   */
  public static boolean servesLock(Object blocker) {
    String name = jdkClassOf(blocker).getName();
    return isExclusive(blocker)
        || servesSemaphore(blocker)
        || servesReadWriteLock(blocker)
        || name.equals(STAMPED);
  }

  /** Whether the synchronizer is known to have no shared waiters. */
  public static boolean isExclusive(@Nullable Object synchronizer) {
    return REENTRANT.isInstance(synchronizer);
  }

  /** Whether {@code lock} is one of the JDK's, and the calling thread has it to itself. */
  static boolean isHeldByCaller(Object lock) {
    Object synchronizer = of(lock);
    return synchronizer != null && U.getReference(synchronizer, OWNER) == Thread.currentThread();
  }

  static boolean isWriteLocked(Object stampedLock) {
    return StampedLock.isWriteLockStamp(stateOfStamped(stampedLock));
  }

  public static long stateOfStamped(Object stampedLock) {
    if (stampedState == 0) {
      stampedState = U.objectFieldOffset(StampedLock.class, "state");
    }
    return U.getLongOpaque(stampedLock, stampedState);
  }

  /** The thread of a condition's node, in either kind of synchronizer. */
  static @Nullable Thread waiterOf(Object node) {
    if (NODE.isInstance(node)) {
      return (Thread) U.getReference(node, WAITER);
    } else if (longWaiter == 0) {
      longWaiter = U.objectFieldOffset(node.getClass().getSuperclass(), "waiter");
    }
    return (Thread) U.getReference(node, longWaiter);
  }

  /** The object's class, or its nearest superclass that is the JDK's. */
  private static Class<?> jdkClassOf(Object object) {
    Class<?> type = object.getClass();
    while (type.getClassLoader() != null) {
      type = type.getSuperclass();
    }
    return type;
  }

  static Class<?> nested(Class<?> outer, String name) {
    try {
      return Class.forName(outer.getName() + '$' + name, false, null);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(outer.getName() + " has no " + name, e);
    }
  }
}
