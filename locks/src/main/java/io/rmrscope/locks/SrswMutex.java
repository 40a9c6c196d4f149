package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * {@code srsw}: a two-process lock for each pair of processes, made of booleans that each have a
 * single reader and a single writer.
 *
 * <p>Needs only reads and writes. No waiter starves. Every boolean is local to its reader, so under
 * {@code dsm} a passage makes exactly 6(N - 1) remote references, with or without contention. Space
 * grows as N², and N is at most 4,096.
 */
public final class SrswMutex extends Algorithm {
  /*
   * After J. Anderson, "A Fine-Grained Solution to the Mutual Exclusion Problem", which lemma 4.3 of
   * Yang's thesis cites. This form has not been compared with the paper. docs/srsw.md lists it.
   *
   * T breaks a tie: the lower process yields by making the two equal, the higher by making them
   * differ. Every process takes its pairs in the order of (lower, higher), so no waits form a cycle.
   */

  /** Unused elements at the start of an array, which keep it off its neighbour's cache line. */
  static final int GAP = 64;

  private static final VarHandle BOOLEANS = MethodHandles.arrayElementVarHandle(boolean[].class);

  /** What one process reads. Element GAP + w is written by w. The owner spins on P and Q. */
  private static final class Inbox extends Local {
    final boolean[] p;
    final boolean[] q;
    final boolean[] t;

    /** Whom the owner last waited for, so that no other rival wakes it. Written by the owner. */
    @Uncounted volatile int awaited = NONE;

    Inbox(int process, int processes) {
      super(process);
      p = allTrue(processes);
      q = allTrue(processes);
      t = allTrue(processes);
    }
  }

  @Uncounted private final Inbox[] inboxes;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public SrswMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public SrswMutex(int processes, WaitPolicy policy) {
    super("srsw", RowPairLock.checkSquare("srsw", processes), policy);
    inboxes = Local.fill(new Inbox[processes], p -> new Inbox(p, processes));
  }

  @Override
  void acquire(int p) {
    for (int rival = 0; rival < processes; rival++) {
      if (rival != p) {
        acquirePair(p, rival);
      }
    }
  }

  @Override
  void release(int p) {
    for (int rival = processes - 1; rival >= 0; rival--) {
      if (rival != p) {
        releasePair(p, rival);
      }
    }
  }

  void acquirePair(int p, int rival) {
    Inbox mine = inboxes[p];
    Inbox theirs = inboxes[rival];
    boolean higher = p > rival;
    BOOLEANS.setVolatile(theirs.p, GAP + p, false); // 1
    BOOLEANS.setVolatile(theirs.q, GAP + p, false); // 2
    boolean x = (boolean) BOOLEANS.getVolatile(mine.t, GAP + rival) != higher; // 3
    BOOLEANS.setVolatile(theirs.t, GAP + p, x); // 4
    if (x != higher) { // 5
      BOOLEANS.setVolatile(theirs.p, GAP + p, true);
    } else {
      BOOLEANS.setVolatile(theirs.q, GAP + p, true);
    }
    wake(rival, p);
    if (!mayPass(mine, rival, x)) { // 6
      mine.awaited = rival; // Before the next look, since any pause may sleep.
      for (int round = 0; !mayPass(mine, rival, x); round++) {
        waits.pause(p, round);
      }
    }
  }

  void releasePair(int p, int rival) {
    Inbox theirs = inboxes[rival];
    BOOLEANS.setVolatile(theirs.p, GAP + p, true);
    BOOLEANS.setVolatile(theirs.q, GAP + p, true);
    wake(rival, p);
  }

  private static boolean mayPass(Inbox mine, int rival, boolean x) {
    return x
        ? (boolean) BOOLEANS.getVolatile(mine.p, GAP + rival)
        : (boolean) BOOLEANS.getVolatile(mine.q, GAP + rival);
  }

  /** A waiter that this misses has yet to name the writer, and looks again before it sleeps. */
  private void wake(int reader, int writer) {
    if (inboxes[reader].awaited == writer) {
      waits.wake(reader);
    }
  }

  private static boolean[] allTrue(int processes) {
    boolean[] booleans = new boolean[GAP + processes];
    Arrays.fill(booleans, true);
    return booleans;
  }
}
