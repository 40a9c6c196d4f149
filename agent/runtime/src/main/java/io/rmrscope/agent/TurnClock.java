package io.rmrscope.agent;

import io.rmrscope.record.Collector;
import io.rmrscope.swap.Rotation;
import java.time.Duration;
import java.util.List;

/** Moves every {@link Rotation} on, and has the collector take a sample of each turn. */
final class TurnClock {
  /** For one part in this many of a turn, threads are moving over, and nothing counts. */
  private static final int SETTLING = 10;

  private final List<Rotation> rotations;
  private final Collector collector;
  private final long turnNanos;

  private boolean settling;
  private long dueAt = System.nanoTime();

  TurnClock(List<Rotation> rotations, Collector collector, Duration turn) {
    this.rotations = rotations;
    this.collector = collector;
    turnNanos = turn.toNanos();
  }

  /** Does what is due, and returns the time until more is. For one thread. */
  long advance() {
    if (System.nanoTime() - dueAt >= 0) {
      if (settling) {
        rotations.forEach(Rotation::beginCounting);
        collector.beginTurn();
      } else {
        collector.endTurn();
        rotations.forEach(Rotation::change);
      }
      settling = !settling;
      long settleNanos = turnNanos / SETTLING;
      dueAt = System.nanoTime() + (settling ? settleNanos : turnNanos - settleNanos);
    }
    return dueAt - System.nanoTime();
  }
}
