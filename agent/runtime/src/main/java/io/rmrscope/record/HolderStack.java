package io.rmrscope.record;

import java.util.List;
import java.util.stream.Stream;

/**
 * Where a lock's holder was at one moment. If it waited for another lock, the frames of that one's
 * holder come first, and so on.
 *
 * @param thread the name of the holder at the end of that chain
 * @param ownFrames how many of the frames are that thread's
 * @param holds the lock that it holds
 * @param via the locks of the chain, without the first
 */
public record HolderStack(
    List<String> frames, String thread, int ownFrames, SiteRecorder holds, List<SiteRecorder> via) {

  public static HolderStack of(List<String> frames, String thread, SiteRecorder holds) {
    return new HolderStack(frames, thread, frames.size(), holds, List.of());
  }

  /** This holder waits for the lock that {@code next} holds. */
  public HolderStack goingOnWith(HolderStack next) {
    return new HolderStack(
        Stream.concat(next.frames.stream(), frames.stream()).toList(),
        next.thread,
        next.ownFrames,
        next.holds,
        Stream.concat(via.stream(), Stream.of(next.holds)).toList());
  }
}
