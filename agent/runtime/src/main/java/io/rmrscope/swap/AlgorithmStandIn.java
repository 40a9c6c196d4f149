package io.rmrscope.swap;

import io.rmrscope.config.Swap;
import io.rmrscope.locks.AlgorithmLock;
import io.rmrscope.locks.Locks;
import io.rmrscope.probe.StandIn;
import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Stands in with one of the library's algorithms, or with the JDK's behind the same indirection.
 * The two have the same inspection methods, but no type that declares them.
 */
final class AlgorithmStandIn extends StandIn {
  AlgorithmStandIn(
      String algorithm, int maxThreads, boolean fair, AbstractOwnableSynchronizer original) {
    super(algorithm, newDelegate(algorithm, maxThreads, fair), original);
  }

  static Lock newDelegate(String algorithm, int maxThreads, boolean fair) {
    return switch (algorithm) {
      case Swap.JDK -> new OpenLock(fair);
      case Swap.JDK_FAIR -> new OpenLock(true);
      default -> Locks.create(algorithm, maxThreads);
    };
  }

  @Override
  public int getHoldCount() {
    return delegate instanceof OpenLock jdk ? jdk.getHoldCount() : library().getHoldCount();
  }

  @Override
  public @Nullable Thread getOwner() {
    return delegate instanceof OpenLock jdk ? jdk.getOwner() : library().getOwner();
  }

  @Override
  public Collection<Thread> getQueuedThreads() {
    return delegate instanceof OpenLock jdk ? jdk.getQueuedThreads() : library().getQueuedThreads();
  }

  @Override
  protected Collection<Thread> waitingOn(Condition condition) {
    return delegate instanceof OpenLock jdk
        ? jdk.getWaitingThreads(condition)
        : library().getWaitingThreads(condition);
  }

  private AlgorithmLock library() {
    return (AlgorithmLock) delegate;
  }

  /** Opens the protected inspection methods to this package. */
  private static final class OpenLock extends ReentrantLock {
    private static final long serialVersionUID = 1;

    OpenLock(boolean fair) {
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
    public Collection<Thread> getWaitingThreads(Condition condition) {
      return super.getWaitingThreads(condition);
    }
  }
}
