package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * {@code yang-anderson-fast}: the Yang-Anderson tree, with a path around it for a process that
 * meets nobody.
 *
 * <p>Needs only reads and writes. No waiter starves. Under {@code dsm} a passage makes 14 remote
 * references alone, and at most 22 + N + 10 log₂ N, of which N reopen the fast path. Contention can
 * leave the fast path closed, and then one more slow passage opens it.
 */
public final class YangAndersonFastMutex extends Algorithm {
  // Numbers are those of Figure 3 in Yang and Anderson, "A Fast, Scalable Mutual Exclusion
  // Algorithm". The two-process lock has spin variables of its own, apart from the tree's.

  private static final int FAST = 0;
  private static final int SLOW = 1;

  private final YangAndersonMutex tree;
  private final SpinPairLock top;

  /** Set while a process may be on the fast path. Written by that process. */
  private final AtomicIntegerArray b;

  /** The last process to start. Written by everyone. */
  private volatile int x = NONE;

  /** NONE while the fast path is open. Written by everyone. */
  private volatile int y = NONE;

  /** Set while the holder tries to reopen the fast path. */
  private volatile boolean z;

  /** The path that the holder took. It stands for the holder's program counter. */
  @Uncounted private int path;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public YangAndersonFastMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public YangAndersonFastMutex(int processes, WaitPolicy policy) {
    super("yang-anderson-fast", processes, policy);
    tree = new YangAndersonMutex(processes, policy);
    top = new SpinPairLock(waits, processes);
    b = new AtomicIntegerArray(processes);
  }

  @Override
  void acquire(int p) {
    if (winsFastPath(p)) {
      top.acquire(FAST, p); // 8
      path = FAST;
    } else {
      tree.acquire(p); // 14
      top.acquire(SLOW, p); // 15
      path = SLOW;
    }
  }

  private boolean winsFastPath(int p) {
    x = p; // 1
    if (y != NONE) { // 2
      return false;
    }
    y = p; // 3
    if (x != p) { // 4
      return false;
    }
    b.set(p, 1); // 5
    return !z && y == p; // 6, 7
  }

  @Override
  void release(int p) {
    if (path == FAST) {
      top.release(FAST, p); // 10
      y = NONE; // 11
      b.set(p, 0); // 12
      return;
    }
    b.set(p, 0); // 17
    if (x == p) { // 18
      reopenFastPath();
    }
    top.release(SLOW, p); // 29
    tree.release(p); // 30
  }

  private void reopenFastPath() {
    z = true; // 19
    boolean flag = true; // 20
    for (int n = 0; n < processes; n++) { // 21 to 25
      flag &= b.get(n) == 0;
    }
    if (flag) { // 26
      y = NONE;
    }
    z = false; // 27
  }
}
