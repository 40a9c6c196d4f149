package io.rmrscope.swap;

import io.rmrscope.config.Swap;
import io.rmrscope.locks.Locks;
import io.rmrscope.locks.alternation.Inspection;
import io.rmrscope.probe.SwappedLock;
import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * Stands in with one of the library's algorithms, or with the JDK's behind the same indirection.
 */
final class SwappedForAlgorithm extends SwappedLock {
  SwappedForAlgorithm(
      String algorithm, int maxThreads, boolean fair, AbstractOwnableSynchronizer original) {
    super(algorithm, newDelegate(algorithm, maxThreads, fair), original);
  }

  static Lock newDelegate(String algorithm, int maxThreads, boolean fair) {
    return switch (algorithm) {
      case Swap.JDK -> Inspection.newJdkLock(fair);
      case Swap.JDK_FAIR -> Inspection.newJdkLock(true);
      default -> Locks.create(algorithm, maxThreads);
    };
  }

  @Override
  public int getHoldCount() {
    return Inspection.holdCount(delegate);
  }

  @Override
  public @Nullable Thread getOwner() {
    return Inspection.owner(delegate);
  }

  @Override
  public Collection<Thread> getQueuedThreads() {
    return Inspection.queuedThreads(delegate);
  }

  @Override
  protected Collection<Thread> waitingOn(Condition condition) {
    return Inspection.waitingThreads(delegate, condition);
  }
}
