package io.rmrscope.page;

import io.rmrscope.findings.Hangs;
import io.rmrscope.report.Hang;
import java.util.List;

/**
 * A hang as the page's scripts read it.
 *
 * @param unlisted how many more threads wait than are in {@code threads}
 */
record HangView(
    String kind, String headline, List<String> locks, List<ThreadView> threads, long unlisted) {

  record ThreadView(
      String name, String role, boolean virtual, String description, FrameTable.Stack stack) {}

  static HangView of(Hang hang, FrameTable frames) {
    long listed = hang.threads().stream().filter(thread -> thread.waitsFor() != null).count();
    return new HangView(
        hang.kind().id(),
        Prose.of(Hangs.headline(hang)),
        hang.locks().stream().distinct().toList(),
        hang.threads().stream()
            .map(
                t ->
                    new ThreadView(
                        t.name(),
                        t.role(),
                        t.virtual(),
                        Hangs.describe(t),
                        frames.stack(t.stack())))
            .toList(),
        Math.max(0, hang.waitingThreads() - listed));
  }
}
