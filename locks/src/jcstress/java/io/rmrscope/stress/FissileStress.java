package io.rmrscope.stress;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.rmrscope.locks.FissileLock;
import java.util.concurrent.locks.Condition;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.IZ_Result;

/**
 * The races that a release with no fence takes part in. The second figure of an outcome says
 * whether a waiter was left in the queue, unless the test says otherwise.
 */
public class FissileStress {
  private final FissileLock lock = new FissileLock();
  private int count;

  void pass() {
    lock.lock();
    count++;
    lock.unlock();
  }

  void judge(IZ_Result result) {
    result.r1 = count;
    result.r2 = lock.hasQueuedThreads() || !lock.tryLock();
  }

  /** Reentries are a plain field, which only the lock word orders. */
  @JCStressTest
  @Outcome(id = "4, false", expect = ACCEPTABLE, desc = "No update was lost.")
  @Outcome(expect = FORBIDDEN, desc = "An update or a hold was lost.")
  @State
  public static class Reentering {
    private final FissileStress shared = new FissileStress();

    @Actor
    public void one() {
      passInsideAPassage();
    }

    @Actor
    public void other() {
      passInsideAPassage();
    }

    @Arbiter
    public void judge(IZ_Result result) {
      shared.judge(result);
    }

    private void passInsideAPassage() {
      shared.lock.lock();
      shared.pass();
      shared.count++;
      shared.lock.unlock();
    }
  }

  /** The holder releases just as the waiter joins the queue, and the waiter then gives up. */
  @JCStressTest
  @Outcome(id = "2, false", expect = ACCEPTABLE, desc = "Both passed, and the lock is free.")
  @Outcome(expect = FORBIDDEN, desc = "An update was lost, or the lock is not free.")
  @State
  public static class GivingUp {
    private final FissileStress shared = new FissileStress();

    @Actor
    public void holder() {
      shared.lock.lock();
      for (int i = 0; i < 50 && !shared.lock.hasQueuedThreads(); i++) {
        Thread.onSpinWait();
      }
      shared.count++;
      shared.lock.unlock();
    }

    @Actor
    public void impatient() {
      try {
        while (!shared.lock.tryLock(1, NANOSECONDS)) {
          Thread.onSpinWait();
        }
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      shared.count++;
      shared.lock.unlock();
    }

    @Arbiter
    public void judge(IZ_Result result) {
      shared.judge(result);
    }
  }

  /** The holder releases just as the head asks to be woken. The second figure is 1 if it slept on. */
  @JCStressTest
  @Outcome(id = "2, 0", expect = ACCEPTABLE, desc = "The head came at once.")
  @Outcome(
      id = "2, 1",
      expect = ACCEPTABLE_INTERESTING,
      desc = "It took milliseconds: the release missed it, or it lost its CPU.")
  @Outcome(expect = FORBIDDEN, desc = "An update was lost.")
  @State
  public static class FallingAsleep {
    private static final long SAFETY_NET_NANOS = 10_000_000;

    private final FissileStress shared = new FissileStress();
    private long released;
    private boolean late;

    @Actor
    public void holder() {
      shared.lock.lock();
      long end = System.nanoTime() + 30_000; // Longer than a waiter spins before it queues.
      while (!shared.lock.hasQueuedThreads() && System.nanoTime() - end < 0) {
        Thread.onSpinWait();
      }
      shared.count++;
      released = System.nanoTime();
      shared.lock.unlock();
    }

    @Actor
    public void waiter() {
      long asked = System.nanoTime();
      shared.lock.lock();
      long now = System.nanoTime();
      late = shared.count++ == 1 && Math.min(now - asked, now - released) > SAFETY_NET_NANOS / 2;
      shared.lock.unlock();
    }

    @Arbiter
    public void judge(II_Result result) {
      result.r1 = shared.count;
      result.r2 = late ? 1 : 0;
    }
  }

  /** A signal races with the waiter's timeout. A lost one would leave the waiter asleep for good. */
  @JCStressTest
  @Outcome(id = "2, false", expect = ACCEPTABLE, desc = "The waiter saw the signaller's write.")
  @Outcome(expect = FORBIDDEN, desc = "An update was lost, or the lock is not free.")
  @State
  public static class Signalling {
    private final FissileStress shared = new FissileStress();
    private final Condition counted = shared.lock.newCondition();

    @Actor
    public void signaller() {
      shared.lock.lock();
      shared.count++;
      counted.signal();
      shared.lock.unlock();
    }

    @Actor
    public void waiter() {
      shared.lock.lock();
      try {
        if (shared.count == 0) {
          counted.await(100, NANOSECONDS);
        }
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      while (shared.count == 0) {
        counted.awaitUninterruptibly();
      }
      shared.count++;
      shared.lock.unlock();
    }

    @Arbiter
    public void judge(IZ_Result result) {
      shared.judge(result);
    }
  }
}
