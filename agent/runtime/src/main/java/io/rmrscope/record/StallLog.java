package io.rmrscope.record;

import io.rmrscope.naming.Callers;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.LockReport.Stalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Counts stalls and keeps the worst. Only one that ranks among those pays for reading its stack.
 */
final class StallLog {
  private static final int KEPT = 5;

  private final AtomicLong count = new AtomicLong();

  /** Longest first. */
  private final AtomicReference<List<Stall>> worst = new AtomicReference<>(List.of());

  /** Takes a stall of the calling thread, from inside a probe. */
  void add(long nanos) {
    count.incrementAndGet();
    List<Stall> kept = worst();
    if (kept.size() < KEPT || nanos > kept.get(KEPT - 1).nanos()) {
      String thread = Thread.currentThread().getName();
      keep(new Stall(nanos, System.currentTimeMillis(), thread, Callers.stack()));
    }
  }

  void addAll(StallLog other) {
    count.addAndGet(other.count.get());
    other.worst().forEach(this::keep);
  }

  Stalls toReport() {
    List<Stall> kept = worst();
    return new Stalls(count.get(), kept.isEmpty() ? 0 : kept.get(0).nanos(), kept);
  }

  boolean isEmpty() {
    return count.get() == 0;
  }

  private List<Stall> worst() {
    return Objects.requireNonNull(worst.get());
  }

  private void keep(Stall stall) {
    List<Stall> old;
    List<Stall> kept;
    do {
      old = worst();
      int rank = 0;
      while (rank < old.size() && old.get(rank).nanos() >= stall.nanos()) {
        rank++;
      }
      kept = new ArrayList<>(old);
      kept.add(rank, stall);
    } while (!worst.compareAndSet(old, List.copyOf(kept.subList(0, Math.min(KEPT, kept.size())))));
  }
}
