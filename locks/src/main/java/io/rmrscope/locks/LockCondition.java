package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.concurrent.locks.LockSupport;

/**
 * A condition of an {@link AlgorithmLock}. A signal puts the longest waiter in line and wakes it.
 */
@Uncounted
final class LockCondition extends OrderedCondition<OrderedCondition.Waiter> {
  final AlgorithmLock lock;

  LockCondition(AlgorithmLock lock) {
    this.lock = lock;
  }

  @Override
  void requireHeld() {
    lock.heldSeat();
  }

  @Override
  void admit(Waiter waiter) {
    lock.admit(waiter.thread);
    LockSupport.unpark(waiter.thread);
  }

  @Override
  boolean waitForSignal(Patience patience) {
    requireHeld();
    Waiter waiter = new Waiter(Thread.currentThread());
    waiters.add(waiter);
    int holds = lock.suspend();
    boolean interrupted = false;
    while (!waiter.ended.get() && !patience.isOver()) {
      interrupted |= !patience.interruptible && Thread.interrupted();
      if (patience.timed) {
        LockSupport.parkNanos(this, patience.nanosLeft());
      } else {
        LockSupport.park(this);
      }
    }
    boolean signalled = !waiter.end();
    lock.resume(holds, signalled);
    if (!signalled) {
      waiters.remove(waiter);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return signalled;
  }
}
