package io.rmrscope.probe;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Answers for a swapped {@code ReentrantLock}, or for one side of a read-write lock. Each method of
 * that class calls the one here that has its name and signature.
 */
public abstract class SwappedLock {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long SYNC = U.objectFieldOffset(ReentrantLock.class, "sync");

  /** Takes a lock under construction and its synchronizer. Null while nothing is to be swapped. */
  public static volatile @Nullable
      BiFunction<Object, AbstractOwnableSynchronizer, @Nullable SwappedLock>
      chooser;

  public final String algorithm;
  public final Lock delegate;

  /** The synchronizer that the lock would have had. It is what gets serialized. */
  public final AbstractOwnableSynchronizer original;

  protected SwappedLock(String algorithm, Lock delegate, AbstractOwnableSynchronizer original) {
    this.algorithm = algorithm;
    this.delegate = delegate;
    this.original = original;
  }

  /** Called by the constructors of {@code ReentrantLock}. Null leaves the lock as it is. */
  public static @Nullable SwappedLock choose(Object lock, AbstractOwnableSynchronizer original) {
    return ask(chooser, lock, original);
  }

  static <T> @Nullable T ask(
      @Nullable BiFunction<Object, AbstractOwnableSynchronizer, @Nullable T> chooser,
      Object lock,
      AbstractOwnableSynchronizer original) {
    try {
      return chooser == null ? null : chooser.apply(lock, original);
    } catch (VirtualMachineError noRoom) {
      return null;
    }
  }

  /** What answers for a swapped lock, or for one side of one. Null for any other object. */
  public static @Nullable SwappedLock of(Object lock) {
    if (!(lock instanceof ReentrantLock)) {
      return SwappedReadWriteLock.ofSide(lock);
    }
    return U.getReference(lock, SYNC) instanceof Supplier<?> sync ? (SwappedLock) sync.get() : null;
  }

  /** Whether a JDK lock with this synchronizer was made to be fair. */
  public static boolean isFair(AbstractOwnableSynchronizer original) {
    return original.getClass().getName().endsWith("$FairSync");
  }

  /** The locks whose code runs for this one. */
  public List<Lock> parts() {
    return List.of(delegate);
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller unlocks.
  public final void lock() {
    delegate.lock();
  }

  public final void lockInterruptibly() throws InterruptedException {
    delegate.lockInterruptibly();
  }

  public final boolean tryLock() {
    return delegate.tryLock();
  }

  public final boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return delegate.tryLock(time, unit);
  }

  public final void unlock() {
    delegate.unlock();
  }

  public final Condition newCondition() {
    return new SwappedCondition(this, delegate.newCondition());
  }

  /** What the application asked for. The algorithm may be fair where that was not. */
  public final boolean isFair() {
    return isFair(original);
  }

  public abstract int getHoldCount();

  public final boolean isHeldByCurrentThread() {
    return getHoldCount() > 0;
  }

  public final boolean isLocked() {
    return getOwner() != null;
  }

  public abstract @Nullable Thread getOwner();

  public final boolean hasQueuedThreads() {
    return getQueueLength() > 0;
  }

  public abstract Collection<Thread> getQueuedThreads();

  public final boolean hasQueuedThread(Thread thread) {
    return getQueuedThreads().contains(Objects.requireNonNull(thread));
  }

  public final int getQueueLength() {
    return getQueuedThreads().size();
  }

  public final Collection<Thread> getWaitingThreads(Condition condition) {
    if (Objects.requireNonNull(condition) instanceof SwappedCondition own && own.owner == this) {
      return waitingOn(own.delegate);
    }
    throw new IllegalArgumentException("not owner");
  }

  public final int getWaitQueueLength(Condition condition) {
    return getWaitingThreads(condition).size();
  }

  public final boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  /** Stands in for {@code toString}, which also needs the lock's identity. */
  public String describe(Object lock) {
    Thread owner = getOwner();
    String state = owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]";
    return identityOf(lock) + state;
  }

  static String identityOf(Object lock) {
    return lock.getClass().getName() + "@" + Integer.toHexString(lock.hashCode());
  }

  /** The threads that wait on one of the delegate's conditions. */
  protected abstract Collection<Thread> waitingOn(Condition condition);
}
