package io.rmrscope.probe;

import org.jspecify.annotations.Nullable;

/**
 * One acquire and its release. The acquiring thread fills it in, leaves it with the lock for the
 * time of the hold, and the releasing thread finishes it and keeps it for reuse.
 */
public final class Passage extends AccessLog {
  public long waitNanos;
  public long holdNanos;

  /** Whether the acquire met another thread. */
  public boolean contended;

  /** Whether a {@link Wait} has the time of that meeting too. */
  public boolean waitMeasured;

  /** Whether it came in a window, past the warm-up, so that all its counts are right. */
  public boolean traced;

  public final LineMisses lineMisses = new LineMisses();

  public ThreadIdentity holder;
  public Node node;

  /** The node of the previous holder, if that was another thread. */
  public @Nullable Node handedOverFrom;

  /** What becomes of it: one of {@link LockRecorder}'s outcomes. */
  int outcome;

  /** Whether its accesses went through the models. Its {@code dsm} count is then right. */
  public boolean watched;

  /** Whether every other passage of its lock was being watched too. */
  boolean inWindow;

  /** The sample that this is, if it started a countdown. */
  @Nullable Sample sample;

  /** Time waited, for a lock that has no slow path to measure it on. */
  long estimatedNanos;

  boolean shared;
  long stamp;
  long acquiredAt;
  int depth;

  /** The next spare passage of the same thread. */
  @Nullable Passage next;

  Passage(ThreadIdentity holder) {
    this.holder = holder;
    this.node = holder.node;
  }

  /** For a finished passage, a word for {@link LineMisses#missesOf}, or that class's UNKNOWN. */
  public long lineWord() {
    return lineMisses.word(line);
  }

  @Override
  public void clear() {
    super.clear();
    lineMisses.clear();
    waitNanos = 0;
    estimatedNanos = 0;
    contended = false;
    waitMeasured = false;
    sample = null;
    stamp = 0;
    outcome = LockRecorder.ACQUIRED;
    handedOverFrom = null;
  }
}
