package io.rmrscope.locks;

import io.rmrscope.locks.Accounting.Uncounted;

/**
 * {@code yang-anderson}: a binary tree of two-process locks, which a process climbs from its leaf.
 *
 * <p>Needs only reads and writes. No waiter starves. Under {@code dsm} a passage makes 5 remote
 * references a level alone, and at most 10. A process climbs log₂ N levels, rounded up or down.
 */
public final class YangAndersonMutex extends Algorithm {
  /*
   * Yang and Anderson, "A Fast, Scalable Mutual Exclusion Algorithm", Figure 1, with a spin
   * variable for each level as in Yang's thesis, Figure 2.3. The tree is numbered as a heap, which
   * fits any N: the root is 1, node k has children 2k and 2k + 1, and process p is leaf N + p.
   */

  @Uncounted private final SpinPairLock[] tree;

  /** Creates the mutex for {@code processes} processes, which spin and then park. */
  public YangAndersonMutex(int processes) {
    this(processes, WaitPolicy.SPIN_THEN_PARK);
  }

  /** Creates the mutex for {@code processes} processes, which wait as {@code policy} says. */
  public YangAndersonMutex(int processes, WaitPolicy policy) {
    super("yang-anderson", processes, policy);
    tree = new SpinPairLock[processes];
    for (int first = 1; first < processes; first *= 2) {
      SpinPairLock.Spin[] level = SpinPairLock.spins(processes);
      for (int node = first; node < Math.min(2 * first, processes); node++) {
        tree[node] = new SpinPairLock(waits, level);
      }
    }
  }

  @Override
  void acquire(int p) {
    for (int child = processes + p; child > 1; child /= 2) {
      tree[child / 2].acquire(child % 2, p);
    }
  }

  @Override
  void release(int p) {
    int leaf = processes + p;
    for (int below = Tree.floorLog2(leaf) - 1; below >= 0; below--) {
      int child = leaf >> below;
      tree[child / 2].release(child % 2, p);
    }
  }
}
