package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Resumes;
import io.rmrscope.locks.Accounting.Suspends;
import io.rmrscope.locks.FissileQueue.Node;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * {@code fissile}: a test-and-set lock that a running thread may take ahead of sleeping ones, with
 * a queue behind it that bounds how long they can be overtaken. It serves any number of platform or
 * virtual threads, and allocates nothing until two of them meet.
 *
 * <p>No waiter starves. One waiter at a time spins on the lock, for some microseconds at most, and
 * the rest sleep. A signalled thread joins the queue at the signal.
 */
public final class FissileLock extends AlgorithmLock {
  /*
   * After Dice and Kogan, "Fissile Locks". This class is their outer lock, FissileQueue is their
   * inner one, and FissileWait is the way between the two. It departs from the paper in that
   * waiters sleep and may give up, a newcomer may spin while the head does not, and the queue picks
   * a neighbour in place where CNA moves the others to a second list.
   *
   * A passage has one atomic instruction, since a release is a store with no fence. The price is
   * that its last read of the request may come before the store is seen, and so miss a head that
   * has just asked to be woken. That is why the head looks once more after a pause, and never
   * sleeps without a time limit.
   */

  static final String NAME = "fissile";

  /** What the head asks of the next release: nothing, to be woken, or the lock as well. */
  static final int NOTHING = 0;

  static final int WAKE = 1;
  static final int RESERVE = 2;

  /** In the lock word: no one holds the lock, but only the head may take it. */
  private static final Object RESERVED = new Object();

  private static final VarHandle WORD = handle("word", Object.class);
  private static final VarHandle REQUEST = handle("request", int.class);
  private static final VarHandle QUEUE = handle("queue", FissileQueue.class);

  final FissileTuning tuning;

  /** The holder, null or {@link #RESERVED}. Written by whoever takes or releases the lock. */
  private volatile @Nullable Object word;

  /** Holds beyond the first. Guarded by the lock. */
  private int reentries;

  /** Counts releases. Written by the holder, and read without order by a waiter, as a hint. */
  int releases;

  /** Set by the head, or for it by the holder. Cleared by the holder. */
  volatile int request;

  /** Set once, by the first thread that has to wait. */
  private volatile @Nullable FissileQueue queue;

  /** Creates a lock whose waiters spin and then park. */
  public FissileLock() {
    this(FissileTuning.of(WaitPolicy.SPIN_THEN_PARK));
  }

  FissileLock(FissileTuning tuning) {
    this.tuning = tuning;
  }

  @Override
  public void lock() {
    Thread me = Thread.currentThread();
    if (!acquireAtOnce(me)) {
      newWait(me, Patience.ENDLESS).arrive();
    }
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Patience.throwIfInterrupted();
    Thread me = Thread.currentThread();
    if (!acquireAtOnce(me) && !newWait(me, Patience.UNTIL_INTERRUPTED).arrive()) {
      Thread.interrupted();
      throw new InterruptedException();
    }
  }

  /** Takes the lock unless another thread holds it, or it is kept for one that has waited long. */
  @Override
  public boolean tryLock() {
    return acquireAtOnce(Thread.currentThread());
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(time);
    Patience.throwIfInterrupted();
    Thread me = Thread.currentThread();
    if (acquireAtOnce(me) || (nanos > 0 && newWait(me, Patience.forNanos(nanos)).arrive())) {
      return true;
    }
    Patience.throwIfInterrupted();
    return false;
  }

  @Override
  public void unlock() {
    requireHeld();
    if (reentries == 0) {
      release();
    } else {
      reentries--;
    }
  }

  @Override
  public Condition newCondition() {
    return new FissileCondition(this);
  }

  @Override
  public String algorithm() {
    return NAME;
  }

  @Override
  public int getHoldCount() {
    return word == Thread.currentThread() ? reentries + 1 : 0;
  }

  @Override
  @SuppressWarnings("exports") // Users need not have the annotation on their module path.
  public @Nullable Thread getOwner() {
    return word instanceof Thread owner ? owner : null;
  }

  /**
   * Returns the threads in the queue, oldest first. One that has only just arrived may be missing.
   */
  @Override
  public Collection<Thread> getQueuedThreads() {
    FissileQueue waiters = queue;
    return waiters == null ? List.of() : waiters.threads();
  }

  @Override
  public Collection<Thread> getWaitingThreads(Condition condition) {
    if (Objects.requireNonNull(condition) instanceof FissileCondition own && own.lock == this) {
      return own.waitingThreads();
    }
    throw new IllegalArgumentException("the condition belongs to another lock");
  }

  @Override
  @Suspends
  int suspend() {
    int holds = reentries + 1;
    reentries = 0;
    release();
    return holds;
  }

  /** {@code head} is the caller's node if a signal has put it in the queue. */
  @Resumes
  void resumeFrom(@Nullable Node head, int holds) {
    if (head == null) {
      enter();
    } else {
      newWait(Thread.currentThread(), Patience.ENDLESS).leadFrom(head);
    }
    reentries = holds - 1;
  }

  void requireHeld() {
    if (word != Thread.currentThread()) {
      throw new IllegalMonitorStateException("this thread does not hold the lock");
    }
  }

  /** The entry section, which knows nothing of reentry. */
  void enter() {
    Thread me = Thread.currentThread();
    if (!WORD.compareAndSet(this, (Object) null, (Object) me)) {
      newWait(me, Patience.ENDLESS).arrive();
    }
  }

  /** The exit section. */
  void release() {
    releases++;
    if (request != NOTHING) {
      word = (int) REQUEST.getAndSet(this, NOTHING) == RESERVE ? RESERVED : null;
    } else {
      WORD.setRelease(this, (Object) null); // Pairs with the next holder's compare-and-set.
      if (request == NOTHING) {
        return;
      }
    }
    LockSupport.unpark(queue().headThread());
  }

  /** Test-and-test-and-set. A reservation lapses if everyone in the queue has given up. */
  boolean tryTake(Thread me, boolean isHead) {
    Object seen = word;
    return (seen == null || (seen == RESERVED && (isHead || queue().headThread() == null)))
        && WORD.compareAndSet(this, seen, (Object) me);
  }

  boolean isReserved() {
    return word == RESERVED;
  }

  /** Has the caller's own release wake the head, which could do nothing sooner. */
  void wakeAtRelease(@Nullable Node newHead) {
    if (newHead != null) {
      request = WAKE;
    }
  }

  FissileQueue queue() {
    FissileQueue waiters = queue;
    if (waiters == null) {
      QUEUE.compareAndSet(this, (FissileQueue) null, new FissileQueue());
      return Objects.requireNonNull(queue);
    }
    return waiters;
  }

  private boolean acquireAtOnce(Thread me) {
    Object seen = (Object) WORD.compareAndExchange(this, (Object) null, (Object) me);
    if (seen != me) {
      return seen == null || (seen == RESERVED && tryTake(me, false));
    }
    if (reentries == Integer.MAX_VALUE - 1) {
      throw new Error("Maximum lock count exceeded");
    }
    reentries++;
    return true;
  }

  private FissileWait newWait(Thread me, Patience patience) {
    FissileQueue waiters = queue();
    return new FissileWait(this, waiters, me, patience);
  }

  private static VarHandle handle(String field, Class<?> type) {
    return Handles.field(MethodHandles.lookup(), FissileLock.class, field, type);
  }
}
