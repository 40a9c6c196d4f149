package io.rmrscope.record;

import io.rmrscope.naming.StackText;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Wait;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Stalls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry's worst stalls. Few waits have a stack, and a stall without one says little, so these
 * are the longest that have one, after the longest of all. The collector writes it.
 */
final class StallLog {
  static final int KEPT = 5;

  /** A stall must be longer than this for its stack to be kept. The watcher reads it. */
  volatile long worthStackNanos = LockRecorder.STALL_NANOS;

  /** Longest first. */
  private List<Stall> withStacks = List.of();

  private @Nullable Stall longest;

  void add(Wait wait) {
    long nanos = wait.nanos(0);
    boolean isLongest = longest == null || nanos > longest.nanos();
    boolean keepsStack = wait.stack != null && nanos >= worthStackNanos;
    if (!isLongest && !keepsStack) {
      return;
    }
    long ago = (System.nanoTime() - wait.endedAt(0)) / 1_000_000;
    Stall stall =
        new Stall(nanos, System.currentTimeMillis() - ago, wait.thread.getName(), stackOf(wait));
    longest = isLongest ? stall : longest;
    if (keepsStack) {
      List<Stall> all = new ArrayList<>(withStacks);
      all.add(stall);
      all.sort(Comparator.comparingLong(Stall::nanos).reversed());
      withStacks = List.copyOf(all.subList(0, Math.min(KEPT, all.size())));
      worthStackNanos =
          all.size() < KEPT ? LockRecorder.STALL_NANOS : all.get(KEPT - 1).nanos() + 1;
    }
  }

  Stalls toReport(long count) {
    List<Stall> worst = new ArrayList<>(withStacks);
    if (longest != null && !worst.contains(longest)) {
      worst.add(0, longest);
    }
    return new Stalls(
        count,
        longest == null ? 0 : longest.nanos(),
        List.copyOf(worst.subList(0, Math.min(KEPT, worst.size()))));
  }

  private List<String> stackOf(Wait wait) {
    StackTraceElement[] stack = wait.stackTrace();
    if (stack == null) {
      return List.of();
    }
    List<String> frames = StackText.ofStall(stack);
    // Most stalls of a lock come from one place, and can share one list.
    return withStacks.stream().map(Stall::stack).filter(frames::equals).findAny().orElse(frames);
  }
}
