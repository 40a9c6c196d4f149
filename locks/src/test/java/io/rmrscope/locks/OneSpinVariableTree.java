package io.rmrscope.locks;

/**
 * A broken twin of {@link YangAndersonMutex}, with the one P to a process that Figure 1 of "A Fast,
 * Scalable Mutual Exclusion Algorithm" declares. News from one level ends a wait on another.
 */
final class OneSpinVariableTree extends TreeAlgorithm {
  OneSpinVariableTree(int processes, WaitPolicy policy) {
    super("twin", processes, policy, 2, waits -> nodes(waits, SpinPairLock.spins(processes)));
  }

  private static Tree.NodeFactory nodes(Waits waits, SpinPairLock.Spin[] spins) {
    return (slots, first, count) -> new SpinPairLock(waits, spins);
  }
}
