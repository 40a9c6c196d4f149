package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import io.rmrscope.locks.FissileQueue.Node;
import java.util.concurrent.locks.LockSupport;

/**
 * A condition of a {@link FissileLock}. A signal moves the longest waiter to the lock's queue,
 * where it sleeps on until its turn.
 */
@Uncounted
final class FissileCondition extends OrderedCondition<FissileCondition.NodeWaiter> {
  static final class NodeWaiter extends OrderedCondition.Waiter {
    final Node node;

    NodeWaiter(Thread thread) {
      super(thread);
      node = new Node(thread, FissileQueue.ANYWHERE);
    }
  }

  final FissileLock lock;

  FissileCondition(FissileLock lock) {
    this.lock = lock;
  }

  @Override
  void requireHeld() {
    lock.requireHeld();
  }

  @Override
  void admit(NodeWaiter waiter) {
    Accounting.signalling(waiter.thread);
    lock.wakeAtRelease(lock.queue().join(waiter.node));
  }

  @Override
  boolean waitForSignal(Patience patience) {
    requireHeld();
    NodeWaiter waiter = new NodeWaiter(Thread.currentThread());
    waiters.add(waiter);
    int holds = lock.suspend();
    sleepUntilHead(waiter.node, patience);
    if (waiter.end()) {
      lock.resumeFrom(null, holds);
      waiters.remove(waiter);
      return false;
    }
    sleepUntilHead(waiter.node, Patience.ENDLESS);
    lock.resumeFrom(waiter.node, holds);
    return true;
  }

  private void sleepUntilHead(Node node, Patience patience) {
    boolean interrupted = false;
    while (!node.isHead && !patience.isOver()) {
      interrupted |= !patience.interruptible && Thread.interrupted();
      if (patience.timed) {
        LockSupport.parkNanos(this, patience.nanosLeft());
      } else {
        LockSupport.park(this);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
