package io.rmrscope.swap;

import io.rmrscope.config.Swap;
import io.rmrscope.locks.BravoLock;
import io.rmrscope.probe.SwappedReadWriteLock;
import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** What {@link SwappedForAlgorithm} is for a {@code ReentrantLock}, for a read-write lock. */
final class SwappedForReadWrite extends SwappedReadWriteLock {
  SwappedForReadWrite(String algorithm, boolean fair, AbstractOwnableSynchronizer original) {
    super(algorithm, newDelegate(algorithm, fair), original);
  }

  static ReadWriteLock newDelegate(String algorithm, boolean fair) {
    return switch (algorithm) {
      case Swap.JDK -> new OpenReadWriteLock(fair);
      case Swap.JDK_FAIR -> new OpenReadWriteLock(true);
      default -> new BravoLock(fair);
    };
  }

  @Override
  public @Nullable Thread getOwner() {
    return delegate instanceof BravoLock bravo ? bravo.getOwner() : jdk().getOwner();
  }

  @Override
  public int getReadLockCount() {
    return delegate instanceof BravoLock bravo
        ? bravo.getReadLockCount()
        : jdk().getReadLockCount();
  }

  @Override
  public int getReadHoldCount() {
    return delegate instanceof BravoLock bravo
        ? bravo.getReadHoldCount()
        : jdk().getReadHoldCount();
  }

  @Override
  public int getWriteHoldCount() {
    return delegate instanceof BravoLock bravo
        ? bravo.getWriteHoldCount()
        : jdk().getWriteHoldCount();
  }

  @Override
  public Collection<Thread> getQueuedThreads() {
    return delegate instanceof BravoLock bravo
        ? bravo.getQueuedThreads()
        : jdk().getQueuedThreads();
  }

  @Override
  public Collection<Thread> getQueuedReaderThreads() {
    return delegate instanceof BravoLock bravo
        ? bravo.getQueuedReaderThreads()
        : jdk().getQueuedReaderThreads();
  }

  @Override
  public Collection<Thread> getQueuedWriterThreads() {
    return delegate instanceof BravoLock bravo
        ? bravo.getQueuedWriterThreads()
        : jdk().getQueuedWriterThreads();
  }

  @Override
  protected Collection<Thread> waitingOn(Condition condition) {
    return delegate instanceof BravoLock bravo
        ? bravo.getWaitingThreads(condition)
        : jdk().getWaitingThreads(condition);
  }

  private OpenReadWriteLock jdk() {
    return (OpenReadWriteLock) delegate;
  }

  /** Opens the protected inspection methods to this package. */
  private static final class OpenReadWriteLock extends ReentrantReadWriteLock {
    private static final long serialVersionUID = 1;

    OpenReadWriteLock(boolean fair) {
      super(fair);
    }

    @Override
    public @Nullable Thread getOwner() {
      return super.getOwner();
    }

    @Override
    public Collection<Thread> getQueuedThreads() {
      return super.getQueuedThreads();
    }

    @Override
    public Collection<Thread> getQueuedReaderThreads() {
      return super.getQueuedReaderThreads();
    }

    @Override
    public Collection<Thread> getQueuedWriterThreads() {
      return super.getQueuedWriterThreads();
    }

    @Override
    public Collection<Thread> getWaitingThreads(Condition condition) {
      return super.getWaitingThreads(condition);
    }
  }
}
