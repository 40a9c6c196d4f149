package io.rmrscope.watch;

import io.rmrscope.record.BlameSamples;
import io.rmrscope.record.SiteRecorder;
import io.rmrscope.sites.HoldSites;
import java.util.List;

/**
 * The stack of a thread that held a lock just before it was taken.
 *
 * <p>A brief hold can end while the stack is on its way, and a thread that takes a lock over and
 * over can be caught between two holds. Unless the hold is known to have lasted, the class files
 * have to tell which.
 */
record CaughtHolder(SiteRecorder lock, String thread, List<String> frames, After after) {
  /** What was known of the thread just after its stack had been taken. */
  enum After {
    HAD_KEPT_IT,
    HELD_IT,
    MAY_HAVE_HELD_IT,
    HAD_LET_GO
  }

  /** Whether {@link #wasHolding} can be asked. */
  boolean canBeJudged(HoldSites sites) {
    return after == After.HAD_KEPT_IT || (sites.knows(frames) && lock.subject() != null);
  }

  boolean wasHolding(HoldSites sites) {
    HoldSites.Subject subject = lock.subject();
    if (frames.isEmpty() || subject == null || after == After.HAD_KEPT_IT) {
      return !frames.isEmpty() && after == After.HAD_KEPT_IT;
    }
    BlameSamples samples = lock.samples();
    HoldSites.Position position = sites.positionOf(frames, subject);
    samples.showsHolds |= position == HoldSites.Position.INSIDE;
    return switch (position) {
      case INSIDE -> true;
      case AT_THE_EDGE -> after != After.HAD_LET_GO;
      // Some locks are taken in one method and released in another.
      case OUTSIDE -> after == After.HELD_IT && !samples.showsHolds;
    };
  }
}
