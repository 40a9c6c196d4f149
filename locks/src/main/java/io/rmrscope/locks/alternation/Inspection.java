package io.rmrscope.locks.alternation;

import io.rmrscope.locks.AlgorithmLock;
import java.util.Collection;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Asks a lock of the library's, or one from {@link #newJdkLock}, about its holder and its waiters.
 * The two have the same methods for that, but no type that declares them.
 */
public final class Inspection {
  private Inspection() {}

  public static Lock newJdkLock(boolean fair) {
    return new OpenLock(fair);
  }

  public static int holdCount(Lock lock) {
    return lock instanceof OpenLock jdk ? jdk.getHoldCount() : library(lock).getHoldCount();
  }

  public static @Nullable Thread owner(Lock lock) {
    return lock instanceof OpenLock jdk ? jdk.getOwner() : library(lock).getOwner();
  }

  public static Collection<Thread> queuedThreads(Lock lock) {
    return lock instanceof OpenLock jdk ? jdk.getQueuedThreads() : library(lock).getQueuedThreads();
  }

  public static Collection<Thread> waitingThreads(Lock lock, Condition condition) {
    return lock instanceof OpenLock jdk
        ? jdk.getWaitingThreads(condition)
        : library(lock).getWaitingThreads(condition);
  }

  private static AlgorithmLock library(Lock lock) {
    return (AlgorithmLock) lock;
  }

  /** Opens the protected inspection methods to this class. */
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
