package io.rmrscope.locks;

import java.util.Objects;

/**
 * How the waiters of a {@link FissileLock} spend their time. No value bears on safety, so tests
 * choose small ones to reach every path.
 *
 * @param policy what a waiter does where it would sleep
 * @param nodes where threads run
 * @param cores how many threads can run at once
 * @param lookNanos the time between two looks at the lock word
 * @param spinNanos the longest spin: about what it costs to put a thread to sleep and wake it
 * @param napNanos how long the head stands aside for a thread that keeps retaking the lock
 * @param graceNanos how long the head lets others overtake it
 */
record FissileTuning(
    WaitPolicy policy,
    NumaNodes nodes,
    int cores,
    long lookNanos,
    long spinNanos,
    long napNanos,
    long graceNanos) {
  private static final long LOOK_NANOS = 200;
  private static final long SPIN_NANOS = 20_000;
  private static final long NAP_NANOS = 100_000;
  private static final long GRACE_NANOS = 1_000_000;

  private static final FissileTuning USUAL = forThisMachine(WaitPolicy.SPIN_THEN_PARK);

  static FissileTuning of(WaitPolicy policy) {
    return policy == USUAL.policy ? USUAL : forThisMachine(policy);
  }

  private static FissileTuning forThisMachine(WaitPolicy policy) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new FissileTuning(
        Objects.requireNonNull(policy, "policy"),
        NumaNodes.system(),
        cores,
        cores > 1 ? LOOK_NANOS : 0,
        cores > 1 ? SPIN_NANOS : 0,
        NAP_NANOS,
        GRACE_NANOS);
  }
}
