package io.rmrscope.swap;

import io.rmrscope.locks.alternation.AlternatingLock;
import io.rmrscope.probe.SwappedLock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/** Stands in with several algorithms that take turns. Once the turns are over it is the first. */
final class SwappedForTurns extends SwappedLock {
  final Rotation rotation;

  SwappedForTurns(Rotation rotation, int maxThreads, AbstractOwnableSynchronizer original) {
    super(rotation.algorithms.get(0), newDelegate(rotation, maxThreads), original);
    this.rotation = rotation;
  }

  static Lock newDelegate(Rotation rotation, int maxThreads) {
    List<Lock> parts = new ArrayList<>();
    for (String algorithm : rotation.algorithms) {
      parts.add(SwappedForAlgorithm.newDelegate(algorithm, maxThreads, false));
    }
    return new AlternatingLock(parts, rotation);
  }

  @Override
  public List<Lock> parts() {
    return alternating().parts();
  }

  @Override
  public int getHoldCount() {
    return alternating().getHoldCount();
  }

  @Override
  public @Nullable Thread getOwner() {
    return alternating().getOwner();
  }

  @Override
  public Collection<Thread> getQueuedThreads() {
    return alternating().getQueuedThreads();
  }

  @Override
  protected Collection<Thread> waitingOn(Condition condition) {
    return alternating().getWaitingThreads(condition);
  }

  private AlternatingLock alternating() {
    return (AlternatingLock) delegate;
  }
}
