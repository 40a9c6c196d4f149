package io.rmrscope.accuracy.app;

import io.rmrscope.locks.Locks;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** Makes the locks, and so names them. */
final class LockFields {
  private final Lock unfair = new ReentrantLock();
  private final Lock fair = new ReentrantLock(true);
  private final ReadWriteLock readWrite = new ReentrantReadWriteLock();
  private final StampedLock stamped = new StampedLock();
  private final Lock wrapper = new WrapperLock();
  private final ReadWriteLock readOnly = new ReentrantReadWriteLock();
  private final StampedLock stampedReadOnly = new StampedLock();
  private final Lock library;

  LockFields(String algorithm) {
    library = Locks.create(algorithm, 64);
  }

  Access access(LockKind kind, boolean shared) {
    return switch (kind) {
      case UNFAIR -> new Access.OfLock(unfair, true);
      case FAIR -> new Access.OfLock(fair, false);
      case LIBRARY -> new Access.OfLock(library, true);
      case WRAPPER -> new Access.OfLock(wrapper, true);
      case READ_WRITE -> side(readWrite, shared);
      case READ_ONLY -> side(readOnly, shared);
      case STAMPED -> new Access.OfStamps(stamped, shared);
      case STAMPED_READ_ONLY -> new Access.OfStamps(stampedReadOnly, shared);
      case PRIVATE -> new Access.Private();
    };
  }

  private static Access side(ReadWriteLock lock, boolean shared) {
    return new Access.OfLock(shared ? lock.readLock() : lock.writeLock(), !shared);
  }
}
