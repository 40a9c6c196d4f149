package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Resumes;
import io.rmrscope.locks.Accounting.Suspends;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant {@link Lock} that runs an {@link Algorithm}, with the conditions and inspection
 * methods of {@link java.util.concurrent.locks.ReentrantLock}.
 *
 * <p>Any number of platform or virtual threads may use it. Each borrows a process number for one
 * passage, and when none is free they wait for one in order of arrival. This adds at most 4 remote
 * references to an uncontended passage.
 *
 * <p>Timed and interruptible acquires wait in the queue of a {@link QueueAlgorithm}. No other
 * algorithm lets a waiter leave, so there they wait outside it until it is idle, and later arrivals
 * wait behind them. The agent counts such an acquire as bypassed.
 *
 * <p>A signalled thread waits for the lock from the moment of the signal, ahead of later arrivals.
 *
 * <p>The inspection methods that concern other threads are estimates, for monitoring.
 */
public sealed class AlgorithmLock implements Lock permits FissileLock {
  /*
   * A guest's passage has two atomic operations, as ReentrantLock's has, so its time is decided by
   * the instructions around them. The JIT loads even a final field again after each volatile access.
   * That is why lock and unlock test for the guest first, and pass on the fields that they have read.
   */

  private final Algorithm algorithm;
  private final Seats seats;
  private final Seat front;
  private final @Nullable GuestAlgorithm host;

  /**
   * The last seat but the front one to have held the lock. It is written only under the lock, and
   * is plain because a thread relies on it only to find itself there, which takes its own write.
   */
  private Seat holder;

  /** Creates a lock on {@code algorithm}, which nothing else may use from now on. */
  public AlgorithmLock(Algorithm algorithm) {
    this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
    seats = new Seats(algorithm);
    front = seats.front;
    host = algorithm instanceof GuestAlgorithm takesGuests ? takesGuests : null;
    holder = seats.first;
  }

  /** For a lock that lends no process numbers. It overrides every method that uses these fields. */
  @SuppressWarnings("NullAway")
  AlgorithmLock() {
    algorithm = null;
    seats = null;
    front = null;
    host = null;
    holder = null;
  }

  @Override
  public void lock() {
    acquire();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Patience.throwIfInterrupted();
    if (!acquireAtOnce(false) && !acquireWithin(Patience.UNTIL_INTERRUPTED)) {
      Thread.interrupted();
      throw new InterruptedException();
    }
  }

  /** Takes the lock unless another thread holds it or is in the algorithm's entry section. */
  @Override
  public boolean tryLock() {
    return acquireUnlessWanted();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(time);
    Patience.throwIfInterrupted();
    if (nanos <= 0) {
      return (seats.hasLine() && isFair()) ? acquireAtOnce(false) : acquireUnlessWanted();
    }
    if (acquireAtOnce(false) || acquireWithin(Patience.forNanos(nanos))) {
      return true;
    }
    Patience.throwIfInterrupted();
    return false;
  }

  /**
   * Gives up one hold.
   *
   * @throws IllegalMonitorStateException if the caller does not hold the lock
   */
  @Override
  public void unlock() {
    GuestAlgorithm host = this.host;
    Seat guest = front;
    if (host != null && guest.holds == 1 && guest.occupant == Thread.currentThread()) {
      exitAsGuest(host, guest);
    } else {
      dropHold();
    }
  }

  @Override
  public Condition newCondition() {
    return new LockCondition(this);
  }

  /** Returns the algorithm's name in the catalogue. */
  public String algorithm() {
    return algorithm.algorithm();
  }

  /** Says whether the algorithm serves waiters in order of arrival. */
  public boolean isFair() {
    return Locks.describe(algorithm()).fairness().equals(Catalogue.FIFO);
  }

  /** Returns the number of holds that the caller has, or zero. */
  public int getHoldCount() {
    Seat seat = seatOf(Thread.currentThread());
    return seat == null ? 0 : Math.max(seat.holds, 0);
  }

  /** Says whether the caller holds the lock. */
  public boolean isHeldByCurrentThread() {
    return getHoldCount() > 0;
  }

  /** Says whether any thread holds the lock. */
  public boolean isLocked() {
    return getOwner() != null;
  }

  /** Returns the thread that holds the lock, or null. */
  @SuppressWarnings("exports") // Users need not have the annotation on their module path.
  public @Nullable Thread getOwner() {
    return seats.owner();
  }

  /** Returns the threads that wait for the lock, in no set order. */
  public Collection<Thread> getQueuedThreads() {
    return seats.waitingThreads();
  }

  /** Returns the number of threads that wait for the lock. */
  public int getQueueLength() {
    return getQueuedThreads().size();
  }

  /** Says whether any thread waits for the lock. */
  public boolean hasQueuedThreads() {
    return getQueueLength() > 0;
  }

  /** Says whether {@code thread} waits for the lock. */
  public boolean hasQueuedThread(Thread thread) {
    return getQueuedThreads().contains(Objects.requireNonNull(thread));
  }

  /**
   * Returns the threads that wait for a signal of {@code condition}.
   *
   * @throws IllegalArgumentException if the condition is not of this lock
   * @throws IllegalMonitorStateException if the caller does not hold the lock
   */
  public Collection<Thread> getWaitingThreads(Condition condition) {
    if (Objects.requireNonNull(condition) instanceof LockCondition own && own.lock == this) {
      return own.waitingThreads();
    }
    throw new IllegalArgumentException("the condition belongs to another lock");
  }

  /** Returns the size of {@link #getWaitingThreads}. */
  public int getWaitQueueLength(Condition condition) {
    return getWaitingThreads(condition).size();
  }

  /** Says whether {@link #getWaitingThreads} has any. */
  public boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  @Override
  public String toString() {
    Thread owner = getOwner();
    return algorithm()
        + (owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]");
  }

  /** Gives up every hold, and returns how many there were. */
  @Suspends
  int suspend() {
    Seat seat = heldSeat();
    int holds = seat.holds;
    release(seat);
    return holds;
  }

  /** Makes a thread that the caller signals wait for the lock from now on. */
  void admit(Thread signalled) {
    seats.joinLineOnSignal(signalled);
  }

  /** {@code admitted} says whether a signal has ended the wait, and so calls {@link #admit}. */
  @Resumes
  void resume(int holds, boolean admitted) {
    Seat seat = admitted ? enterFromLine(Thread.currentThread(), true) : acquire();
    seat.holds = holds;
  }

  Seat heldSeat() {
    Seat seat = seatOf(Thread.currentThread());
    if (seat == null) {
      throw new IllegalMonitorStateException("this thread does not hold the lock");
    }
    return seat;
  }

  /** Outside an acquire or release, a thread has a seat only if it holds the lock. */
  private @Nullable Seat seatOf(Thread me) {
    if (front.occupant == me) {
      return front;
    }
    Seat seat = holder;
    return seat.occupant == me ? seat : null;
  }

  private Seat acquire() {
    GuestAlgorithm host = this.host;
    Seat guest = front;
    if (host != null && !seats.hasLine() && guest.tryEnterAsGuest(host, Thread.currentThread())) {
      return guest;
    }
    return acquireSeated();
  }

  private Seat acquireSeated() {
    Thread me = Thread.currentThread();
    if (host == null && takeFront(me)) {
      return enter(front);
    }
    Seat held = reenter(me);
    if (held != null) {
      return held;
    }
    Seat seat = seats.takeAtOnce(me);
    if (seat != null) {
      return enter(seat);
    }
    seats.joinLine(me);
    return enterFromLine(me, false);
  }

  /** A signalled thread keeps its turn even in an algorithm that gives it no place. */
  private Seat enterFromLine(Thread me, boolean signalled) {
    Seat seat;
    long place;
    boolean entersFirst;
    try {
      seat = Objects.requireNonNull(seats.awaitSeat(me, false, Patience.ENDLESS));
      Accounting.actAs(algorithm, seat.process);
      place = algorithm.takePlace(seat.process);
      entersFirst = signalled && place == Algorithm.NO_PLACE;
      if (entersFirst) {
        algorithm.acquire(seat.process);
      }
    } finally {
      seats.leaveLine(me);
    }
    if (!entersFirst) {
      algorithm.awaitTurn(seat.process, place);
    }
    hold(seat);
    return seat;
  }

  /** The uncontended way to a seat. It fails for a caller that holds the lock from any seat. */
  private boolean takeFront(Thread me) {
    if (!front.take(null, me)) {
      return false;
    }
    Accounting.actAs(algorithm, front.process);
    if (seats.hasCrowd()) {
      Seat last = holder;
      if (last != front && last.occupant == me) {
        seats.giveBackFirst();
        return false;
      }
    }
    return true;
  }

  /** Succeeds if the algorithm is idle, or if the caller holds the lock already. */
  private boolean acquireAtOnce(boolean aheadOfLine) {
    Thread me = Thread.currentThread();
    return ((aheadOfLine || !seats.hasLine()) && seats.tryEnterAlone(me)) || reenter(me) != null;
  }

  private boolean acquireUnlessWanted() {
    // A thread that has passed the lock on may still have its seat. It is no reason to fail.
    for (int round = 0; !acquireAtOnce(true); round++) {
      if (holder.holds > 0 || seats.inDemand()) {
        return false;
      }
      algorithm.waits.poll(round);
    }
    return true;
  }

  private boolean acquireWithin(Patience patience) {
    Thread me = Thread.currentThread();
    if (!(algorithm instanceof QueueAlgorithm queue)) {
      Accounting.bypassed();
      seats.joinLine(me);
      try {
        return seats.awaitSeat(me, true, patience) != null;
      } finally {
        seats.leaveLine(me);
      }
    }
    Seat seat = seats.takeAtOnce(me);
    boolean inLine = seat == null;
    if (inLine) {
      seats.joinLine(me);
    }
    boolean won;
    try {
      seat = inLine ? seats.awaitSeat(me, false, patience) : seat;
      if (seat == null) {
        return false;
      }
      Accounting.actAs(queue, seat.process);
      won = queue.enqueue(seat.process);
    } finally {
      if (inLine) {
        seats.leaveLine(me);
      }
    }
    int p = seat.process;
    if (!won) {
      for (int round = 0; !queue.hasTurn(p); round++) {
        if (patience.isOver()) {
          seats.abandon(seat);
          return false;
        }
        queue.waits.pauseAtMost(queue.spot(p), round, patience.nanosLeft());
      }
    }
    hold(seat);
    return true;
  }

  private @Nullable Seat reenter(Thread me) {
    Seat seat = seatOf(me);
    if (seat != null) {
      if (seat.holds == Integer.MAX_VALUE) {
        throw new Error("Maximum lock count exceeded");
      }
      seat.holds++;
    }
    return seat;
  }

  private Seat enter(Seat seat) {
    Accounting.actAs(algorithm, seat.process);
    algorithm.acquire(seat.process);
    hold(seat);
    return seat;
  }

  private void hold(Seat seat) {
    seat.holds = 1;
    if (seat != front) {
      holder = seat;
    }
  }

  private void dropHold() {
    Seat seat = heldSeat();
    if (seat.holds > 1) {
      seat.holds--;
    } else {
      release(seat);
    }
  }

  private void release(Seat seat) {
    if (host != null && seat == front) {
      seat.holds = 1;
      exitAsGuest(host, seat);
      return;
    }
    seat.holds = Seat.LEAVING;
    Accounting.actAs(algorithm, seat.process);
    algorithm.release(seat.process);
    seats.leave(seat);
  }

  private void exitAsGuest(GuestAlgorithm host, Seat guest) {
    Accounting.actAs(host, guest.process);
    guest.giveTo(null);
    host.releaseGuest();
    seats.guestHasLeft();
  }
}
