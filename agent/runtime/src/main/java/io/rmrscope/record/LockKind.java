package io.rmrscope.record;

import io.rmrscope.naming.Names;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.SwappedLock;
import io.rmrscope.report.LockReport;
import io.rmrscope.weave.Woven;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** What all locks of one class have in common. */
final class LockKind {
  /** The type that reports show. */
  final String type;

  final LockReport.Kind reportedAs;

  /** False for an object whose methods were woven only for the sake of a subclass. */
  final boolean isLock;

  final boolean shared;

  /** Whether only the holder may release, and the lock can say how many holds it has. */
  final boolean ownerChecked;

  /** Whether all its acquires are the JDK's or the library's, which never call one another. */
  final boolean builtIn;

  private final @Nullable Method algorithm;
  private final @Nullable Method holdCount;

  /** For a read lock, the synchronizer that knows its hold count. */
  private final @Nullable Field synchronizer;

  LockKind(Class<?> lockClass, Woven woven) {
    // A stall on the way back from a condition wait may know only the lock's synchronizer.
    boolean semaphorePart = lockClass.getName().startsWith(Semaphore.class.getName() + '$');
    boolean jdkPart =
        semaphorePart || lockClass.getName().startsWith("java.util.concurrent.locks.");
    boolean library = lockClass.getName().startsWith("io.rmrscope.locks.");
    boolean readLock = ReentrantReadWriteLock.ReadLock.class.isAssignableFrom(lockClass);
    boolean synchronizerOnly = AbstractOwnableSynchronizer.class.isAssignableFrom(lockClass);
    Class<?> pool = woven.poolClassOf(lockClass);
    Class<?> shown = pool != null ? pool : jdkPart ? lockClass.getNestHost() : lockClass;
    boolean bravoPart = lockClass.getName().startsWith("io.rmrscope.locks.Bravo");
    type = bravoPart ? "io.rmrscope.locks.BravoLock" : Names.stable(shown.getName());
    if (semaphorePart
        || (Semaphore.class.isAssignableFrom(lockClass)
            && !Lock.class.isAssignableFrom(lockClass))) {
      reportedAs = LockReport.Kind.SEMAPHORE;
    } else {
      reportedAs = pool != null ? LockReport.Kind.POOL : LockReport.Kind.LOCK;
    }
    isLock = woven.isLock(lockClass) || synchronizerOnly || reportedAs != LockReport.Kind.LOCK;
    shared = woven.isShared(lockClass);
    builtIn = isBuiltIn(lockClass, woven);
    algorithm = library ? method(lockClass, "algorithm") : null;
    synchronizer = readLock ? readLockSynchronizer() : null;
    if (synchronizer != null) {
      holdCount = method(synchronizer.getType(), "getReadHoldCount");
    } else if (ReentrantLock.class.isAssignableFrom(lockClass)) {
      holdCount = method(ReentrantLock.class, "getHoldCount");
    } else if (ReentrantReadWriteLock.WriteLock.class.isAssignableFrom(lockClass)) {
      holdCount = method(ReentrantReadWriteLock.WriteLock.class, "getHoldCount");
    } else {
      holdCount = library ? method(lockClass, "getHoldCount") : null;
    }
    ownerChecked = holdCount != null;
  }

  @Nullable String algorithmOf(Object lock) {
    SwappedLock swappedLock = SwappedLock.of(lock);
    if (swappedLock != null) {
      return swappedLock.algorithm;
    }
    return algorithm == null ? null : (String) invoke(algorithm, lock);
  }

  int holdCount(Object lock) {
    SwappedLock swappedLock = SwappedLock.of(lock);
    if (swappedLock != null) {
      return swappedLock.getHoldCount();
    } else if (lock instanceof ReentrantLock reentrant) {
      return reentrant.getHoldCount();
    } else if (holdCount == null) {
      return LockRecorder.UNKNOWN;
    }
    try {
      return (Integer) invoke(holdCount, synchronizer == null ? lock : synchronizer.get(lock));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static boolean isBuiltIn(Class<?> lockClass, Woven woven) {
    for (Class<?> c = lockClass; c != null; c = c.getSuperclass()) {
      if (c.getName().startsWith("java.util.concurrent.locks.")
          || c.getName().startsWith("io.rmrscope.locks.")) {
        return true;
      } else if (!woven.boundariesOf(c).isEmpty()) {
        return false;
      }
    }
    return false;
  }

  private static @Nullable Method method(Class<?> type, String name) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      for (Method method : c.getDeclaredMethods()) {
        if (method.getName().equals(name)
            && method.getParameterCount() == 0
            && method.trySetAccessible()) {
          return method;
        }
      }
    }
    try {
      return type.getMethod(name);
    } catch (NoSuchMethodException e) {
      return null;
    }
  }

  private static Field readLockSynchronizer() {
    try {
      Field field = ReentrantReadWriteLock.ReadLock.class.getDeclaredField("sync");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("ReadLock.sync", e);
    }
  }

  private static Object invoke(Method method, Object target) {
    try {
      return method.invoke(target);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof VirtualMachineError noRoom) {
        throw noRoom;
      }
      throw new IllegalStateException(e);
    }
  }
}
