package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * One acquire and its release. The acquiring thread fills it in, leaves it with the lock for the
 * time of the hold, and the releasing thread finishes it and keeps it for reuse.
 */
public final class Passage extends AccessLog {
  public long waitNanos;
  public long holdNanos;

  /** How many acquisitions this one stands for. */
  public int weight;

  public Actor holder;
  public Node node;

  /** The node of the previous holder, if that was another thread. */
  public @Nullable Node handedOverFrom;

  /** What becomes of it: {@link Account#ACQUIRED} or {@link Account#BYPASSED}. */
  int outcome;

  /** False if it is only to be counted. */
  boolean traced;

  boolean shared;
  long stamp;
  long acquiredAt;
  int depth;

  /** The next spare passage of the same thread. */
  @Nullable Passage next;

  Passage(Actor holder) {
    this.holder = holder;
    this.node = holder.node;
  }

  @Override
  public void clear() {
    super.clear();
    waitNanos = 0;
    stamp = 0;
    outcome = Account.ACQUIRED;
    handedOverFrom = null;
  }
}
