package io.rmrscope.probe;

import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers for a swapped {@code ReentrantReadWriteLock}, as a {@link SwappedLock} does for each of
 * its two sides.
 */
public abstract class SwappedReadWriteLock {
  /** As {@link SwappedLock#chooser}. */
  public static volatile @Nullable
      BiFunction<Object, AbstractOwnableSynchronizer, @Nullable SwappedReadWriteLock>
      chooser;

  /** Set at the first swap. Until then the JDK's classes need not be loaded to test for them. */
  private static volatile boolean inUse;

  public final ReadWriteLock delegate;
  public final AbstractOwnableSynchronizer original;
  public final SwappedLock read;
  public final SwappedLock write;

  @SuppressWarnings("this-escape") // The sides only keep the reference.
  protected SwappedReadWriteLock(
      String algorithm, ReadWriteLock delegate, AbstractOwnableSynchronizer original) {
    this.delegate = delegate;
    this.original = original;
    read = new SwappedSide(algorithm, this, delegate.readLock(), original, true);
    write = new SwappedSide(algorithm, this, delegate.writeLock(), original, false);
  }

  /** Called by the lock's constructor. Null leaves the lock as it is. */
  public static @Nullable SwappedReadWriteLock choose(
      Object lock, AbstractOwnableSynchronizer original) {
    SwappedReadWriteLock swapped = SwappedLock.ask(chooser, lock, original);
    if (swapped != null) {
      inUse = true;
    }
    return swapped;
  }

  /** Called as the constructor of a read lock or a write lock returns. */
  public static void sideMade(Object side) {
    Session session = Session.current;
    if (session != null) {
      try {
        SwappedLock swappedLock = ofSide(side);
        if (swappedLock != null) {
          session.delegates(side, swappedLock);
        }
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  static @Nullable SwappedLock ofSide(Object side) {
    if (!inUse) {
      return null;
    }
    boolean reads = side instanceof ReentrantReadWriteLock.ReadLock;
    if ((reads || side instanceof ReentrantReadWriteLock.WriteLock)
        && Synchronizers.of(side) instanceof Supplier<?> sync
        && sync.get() instanceof SwappedReadWriteLock whole) {
      return reads ? whole.read : whole.write;
    }
    return null;
  }

  public final boolean isFair() {
    return write.isFair();
  }

  public abstract @Nullable Thread getOwner();

  public abstract int getReadLockCount();

  public abstract int getReadHoldCount();

  public abstract int getWriteHoldCount();

  public final boolean isWriteLocked() {
    return getOwner() != null;
  }

  public final boolean isWriteLockedByCurrentThread() {
    return getWriteHoldCount() > 0;
  }

  public abstract Collection<Thread> getQueuedThreads();

  public abstract Collection<Thread> getQueuedReaderThreads();

  public abstract Collection<Thread> getQueuedWriterThreads();

  public final boolean hasQueuedThreads() {
    return write.hasQueuedThreads();
  }

  public final boolean hasQueuedThread(Thread thread) {
    return write.hasQueuedThread(thread);
  }

  public final int getQueueLength() {
    return write.getQueueLength();
  }

  public final Collection<Thread> getWaitingThreads(Condition condition) {
    return write.getWaitingThreads(condition);
  }

  public final int getWaitQueueLength(Condition condition) {
    return write.getWaitQueueLength(condition);
  }

  public final boolean hasWaiters(Condition condition) {
    return write.hasWaiters(condition);
  }

  /** Stands in for {@code toString}. Every delegate's own ends with the same counts. */
  public final String describe(Object lock) {
    String own = delegate.toString();
    return SwappedLock.identityOf(lock) + own.substring(own.lastIndexOf('['));
  }

  /** The threads that wait on one of the delegate's conditions. */
  protected abstract Collection<Thread> waitingOn(Condition condition);
}
