package io.rmrscope.probe;

/**
 * Decides which waits take their own stack as they begin, in case they turn out to be stalls. A
 * stack costs microseconds, so only a few can. Updates are racy: a lost one lets one more through.
 */
public final class StackAllowance {
  /** What taking a deep stack costs. */
  private static final long STACK_NANOS = 20_000;

  /** Each recorder may take this many before it has shown a stall. */
  private static final int FIRST_STACKS = 8;

  /** As many as the first waits of this many recorders need can be saved up. */
  private static final int BURST_RECORDERS = 64;

  private static final long MAX_CREDIT = BURST_RECORDERS * FIRST_STACKS * STACK_NANOS;

  private long creditNanos = MAX_CREDIT;

  boolean take(LockRecorder recorder) {
    boolean first = recorder.stacksTaken < FIRST_STACKS;
    // A lock that stalls all day leaves half of the credit for those that are yet to come.
    if (first ? creditNanos <= 0 : !recorder.hasStalled || creditNanos <= MAX_CREDIT / 2) {
      return false;
    }
    recorder.stacksTaken += first ? 1 : 0;
    creditNanos -= STACK_NANOS;
    return true;
  }

  public void refill(long nanos) {
    creditNanos = Math.min(MAX_CREDIT, creditNanos + nanos);
  }
}
