package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import io.rmrscope.locks.FissileQueue.Node;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One thread's wait for a {@link FissileLock}: it watches the lock if no one else does, then queues
 * until it is the head, and then competes for the lock until it has it.
 */
final class FissileWait {
  /*
   * Spinning pays only while the lock has idle time that a second running thread could fill. So a
   * watcher stops when it keeps being overtaken, and spins less on a lock whose holds outlast it.
   *
   * A head that is being overtaken naps without asking to be woken, which would cost the running
   * thread a system call and gain nothing. After one nap, or once its grace is over, it has the
   * lock reserved. The paper calls that impatience. A virtual thread never naps: it is cheap to
   * wake, and after a nap it would be last in its scheduler's queue, with every waiter behind it.
   */

  private enum Seen {
    TAKEN,
    OVERTAKING,
    ONE_LONG_HOLD
  }

  /** A watcher stops at this many looks that found the lock passed on without it. */
  private static final int MOST_LOSSES = 8;

  /** Each vain spin halves the next, this many times over. */
  private static final int MOST_HALVINGS = 4;

  /** The limits of a head's sleep, in case a release missed its request. It doubles each time. */
  private static final long SHORTEST_SLEEP_NANOS = 10_000_000;

  private static final long LONGEST_SLEEP_NANOS = 1_000_000_000;

  private final FissileLock lock;
  private final FissileQueue queue;
  private final FissileTuning tuning;
  private final Thread me;
  private final Patience patience;

  /** Whether an interrupt was put aside, so that the thread could sleep. */
  @Uncounted private boolean interrupted;

  FissileWait(FissileLock lock, FissileQueue queue, Thread me, Patience patience) {
    this.lock = lock;
    this.queue = queue;
    this.tuning = lock.tuning;
    this.me = me;
    this.patience = patience;
  }

  /** Returns true with the lock, or false once patience is over. It keeps the interrupt status. */
  boolean arrive() {
    Accounting.waiting();
    // Virtual threads that spun past the queue would fill the scheduler's, ahead of each new head.
    Seen seen = isVirtual(me) && queue.headThread() != null ? Seen.ONE_LONG_HOLD : watch(false);
    if (seen == Seen.TAKEN) {
      return true;
    }
    NumaNodes nodes = tuning.nodes();
    Node node = new Node(me, nodes.count() > 1 ? nodes.current() : FissileQueue.ANYWHERE);
    boolean acquired = false;
    try {
      Node elected = queue.join(node);
      if (elected == node) {
        acquired = lead(seen);
      } else {
        wake(elected);
        acquired = follow(node) && lead(watch(true));
      }
      return acquired;
    } finally {
      leave(node, acquired); // After a stack overflow too, or the queue would never move again.
    }
  }

  /** Takes the lock for a signalled thread, which has slept until its node became the head. */
  void leadFrom(Node head) {
    boolean acquired = false;
    try {
      acquired = lock.tryTake(me, true) || lead(watch(true));
    } finally {
      leave(head, acquired);
    }
  }

  /** Waits on the caller's own node to become the head. It spins only if a core is left for it. */
  private boolean follow(Node node) {
    boolean hasCore = queue.placeOf(node) + 2 <= tuning.cores();
    long start = System.nanoTime();
    while (!node.isHead) {
      if (patience.isOver()) {
        return false;
      } else if (hasCore && System.nanoTime() - start < spinNanos()) {
        Thread.onSpinWait();
      } else {
        sleep(Long.MAX_VALUE);
      }
    }
    return true;
  }

  /** The head's part, from what it saw last. */
  private boolean lead(Seen first) {
    long start = System.nanoTime();
    long sleepNanos = SHORTEST_SLEEP_NANOS;
    boolean impatient = false;
    for (Seen seen = first; seen != Seen.TAKEN; seen = watch(true)) {
      if (patience.isOver()) {
        return lock.tryTake(me, true);
      }
      if (seen == Seen.OVERTAKING && !impatient && !isVirtual(me)) {
        nap();
        impatient = true;
      } else {
        lock.request = impatient ? FissileLock.RESERVE : FissileLock.WAKE;
        pause();
        if (lock.tryTake(me, true)) {
          return true;
        }
        sleep(sleepNanos);
        sleepNanos = Math.min(2 * sleepNanos, LONGEST_SLEEP_NANOS);
        impatient |= System.nanoTime() - start >= tuning.graceNanos();
      }
      if (impatient) {
        lock.request = FissileLock.RESERVE;
      }
    }
    return true;
  }

  private void leave(Node node, boolean acquired) {
    if (acquired) {
      if (lock.request != FissileLock.NOTHING) {
        lock.request = FissileLock.NOTHING;
      }
      lock.wakeAtRelease(queue.leave(node, node.numaNode));
    } else {
      wake(queue.leave(node, FissileQueue.ANYWHERE));
      queue.sweep();
    }
    if (interrupted) {
      me.interrupt();
    }
  }

  /** Spins on the lock word, unless it is another thread's turn to. */
  private Seen watch(boolean isHead) {
    if (lock.isReserved()) {
      if (lock.tryTake(me, isHead)) {
        return Seen.TAKEN;
      } else if (!isHead) {
        return Seen.OVERTAKING;
      }
    }
    if (!queue.startWatching(me, isHead)) {
      return Seen.ONE_LONG_HOLD;
    }
    Seen seen = spin(isHead);
    queue.stopWatching(me);
    return seen;
  }

  private Seen spin(boolean isHead) {
    long end = System.nanoTime() + Math.min(spinNanos(), patience.nanosLeft());
    int losses = 0;
    int before = lock.releases;
    do {
      pause();
      int releases = lock.releases;
      // A thread that passes several times between two looks is faster alone than with company.
      if ((releases - before < 2 || lock.isReserved()) && lock.tryTake(me, isHead)) {
        noteSpin(false);
        return Seen.TAKEN;
      }
      losses += releases == before ? 0 : 1;
      before = releases;
    } while (losses < MOST_LOSSES && queue.isWatcher(me) && System.nanoTime() - end < 0);
    noteSpin(losses == 0);
    return losses > 1 ? Seen.OVERTAKING : Seen.ONE_LONG_HOLD;
  }

  private long spinNanos() {
    return tuning.spinNanos() >> queue.vainSpins;
  }

  private void noteSpin(boolean vain) {
    int before = queue.vainSpins;
    int after = vain ? Math.min(before + 1, MOST_HALVINGS) : 0;
    if (after != before) {
      queue.vainSpins = after;
    }
  }

  /** Leaves the lock's cache line to its holder until the next look. */
  private void pause() {
    long start = System.nanoTime();
    do {
      Thread.onSpinWait();
    } while (System.nanoTime() - start < tuning.lookNanos());
  }

  /** A permit left over from an earlier release does not cut it short. */
  private void nap() {
    long end = System.nanoTime() + tuning.napNanos();
    for (long left = tuning.napNanos(); left > 0 && !patience.isOver(); ) {
      sleep(left);
      left = end - System.nanoTime();
    }
  }

  /** Sleeps for at most {@code nanos}. It may return at any time. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding is what the policy asks for.
  private void sleep(long nanos) {
    if (tuning.policy() == WaitPolicy.SPIN) {
      Thread.onSpinWait();
    } else if (tuning.policy() == WaitPolicy.YIELD) {
      Thread.yield();
    } else {
      interrupted |= !patience.interruptible && Thread.interrupted();
      long limit = Math.min(nanos, patience.nanosLeft());
      if (limit == Long.MAX_VALUE) {
        LockSupport.park(lock);
      } else {
        LockSupport.parkNanos(lock, limit);
      }
    }
  }

  /** JDK 17 has no {@code Thread.isVirtual}. */
  private static boolean isVirtual(Thread thread) {
    return thread.getClass().getName().equals("java.lang.VirtualThread");
  }

  private static void wake(@Nullable Node newHead) {
    if (newHead != null) {
      LockSupport.unpark(newHead.thread);
    }
  }
}
