package io.rmrscope.locks;

import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Where threads wait for a seat, in order of arrival. Only the one at the head looks for a seat,
 * and any may give up. A signal puts the thread that it wakes here, so that none gets ahead of it.
 */
final class Line {
  /*
   * The first seat is freed without a fence, which would add to the cost of an uncontended passage.
   * So the head can, rarely, fall asleep just as the waker finds nobody there. It therefore sleeps
   * no longer than it has already waited, between these two limits.
   */
  private static final long SHORTEST_SLEEP_NANOS = 1_000_000;
  private static final long LONGEST_SLEEP_NANOS = 1_000_000_000;

  /** A thread is added by itself or its signaller, and removed by itself. */
  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();

  private final Waits waits;

  Line(WaitPolicy policy) {
    waits = new Waits(1, policy);
  }

  void join(Thread thread) {
    threads.add(thread);
  }

  void leave(Thread me) {
    threads.remove(me);
    LockSupport.unpark(threads.peek());
  }

  /**
   * Returns the first seat that {@link Seats#tryTake} gives, or null once patience is over. The
   * caller has joined, or its signaller is about to see to that, and it is still in line
   * afterwards.
   */
  @Nullable Seat await(Seats seats, Thread me, boolean alone, Patience patience) {
    Accounting.waiting();
    boolean interrupted = false;
    long start = System.nanoTime();
    Seat seat = null;
    for (int round = 0; ; ) {
      boolean isHead = threads.peek() == me;
      if ((isHead && (seat = seats.tryTake(me, alone)) != null) || patience.isOver()) {
        break;
      }
      interrupted |= !patience.interruptible && Thread.interrupted();
      if (isHead) {
        long sleep =
            Math.min(System.nanoTime() - start + SHORTEST_SLEEP_NANOS, LONGEST_SLEEP_NANOS);
        waits.pauseAtMost(0, round++, Math.min(sleep, patience.nanosLeft()));
      } else if (patience.timed) {
        LockSupport.parkNanos(this, patience.nanosLeft());
      } else {
        LockSupport.park(this);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return seat;
  }

  /** Has the head look again. */
  void wake() {
    waits.wake(0);
  }

  void addThreadsTo(Collection<Thread> all) {
    all.addAll(threads);
  }
}
