package io.rmrscope.probe;

/** Judges whether an acquire met another thread, in a lock that has no slow path to say so. */
final class SpinEstimate {
  /** A shorter acquire may be no more than the call and its probes. */
  private static final long MAY_HAVE_SPUN_NANOS = 2_000;

  /** So many accesses beyond the fewest are a loop, and not just a longer path. */
  private static final int LOOP_ACCESSES = 8;

  private SpinEstimate() {}

  static void releasing(LockState lock, ThreadIdentity identity, long now) {
    lock.sharedByThreads |= lock.releasedBy != null && lock.releasedBy != identity;
    lock.releasedBy = identity;
    lock.releasedAt = now;
  }

  /** Takes an acquire that began at {@code startedAt} and has just ended. */
  static boolean metHolder(LockState lock, LockRecorder recorder, Passage passage, long startedAt) {
    if (passage.watched && passage.accesses < recorder.fewestAccesses) {
      recorder.fewestAccesses = passage.accesses;
    }
    // A read lock's writers are another lock object, which this one does not know.
    if (passage.waitNanos < MAY_HAVE_SPUN_NANOS || recorder.shared) {
      return false;
    }
    boolean releasedMeanwhile =
        lock.releasedBy != null
            && lock.releasedBy != passage.holder
            && lock.releasedAt - startedAt > 0;
    if (releasedMeanwhile || lock.holds().hasOtherThan(passage.holder)) {
      return true;
    }
    // Outside a window, other threads' passages are not seen.
    return passage.sample != null && lock.sharedByThreads && looped(recorder, passage);
  }

  private static boolean looped(LockRecorder recorder, Passage passage) {
    long extra = passage.watched ? passage.accesses - recorder.fewestAccesses : 1;
    return extra >= LOOP_ACCESSES || (extra > 0 && passage.waitNanos >= TimeCheck.LONG_NANOS);
  }
}
