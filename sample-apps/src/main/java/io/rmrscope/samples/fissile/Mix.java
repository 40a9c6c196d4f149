package io.rmrscope.samples.fissile;

import java.util.ArrayList;
import java.util.List;

/**
 * A load on one lock. Each thread holds it for {@code holdNanos} of computing, and then computes
 * outside it for between a half and one and a half times {@code gapNanos}.
 */
record Mix(Shape shape, int threads, int holdNanos, int gapNanos) {
  enum Shape {
    /** Every thread does the same. */
    EVEN,
    /** A thread makes {@link #BURST} passages with no gap, and then has one. */
    BURSTS,
    /** One thread has no gaps. */
    HOG,
    /** Virtual threads, which give up their carrier in each gap. */
    VIRTUAL
  }

  static final int BURST = 8;

  private static final int SHORT = 50;
  private static final int LONG = 2_000;

  /** The mixes that the goals are for. */
  static List<Mix> grid() {
    List<Mix> mixes = new ArrayList<>();
    for (int hold : List.of(SHORT, LONG)) {
      for (int gap : List.of(SHORT, LONG)) {
        for (int threads : List.of(1, 2, 4, 8, 32)) {
          mixes.add(new Mix(Shape.EVEN, threads, hold, gap));
        }
      }
    }
    return mixes;
  }

  /** Where a lock that spins or barges might be expected to do badly. */
  static List<Mix> awkward() {
    List<Mix> mixes = new ArrayList<>();
    mixes.add(new Mix(Shape.EVEN, 8, 200, 500));
    mixes.add(new Mix(Shape.EVEN, 8, 10_000, 10_000));
    mixes.add(new Mix(Shape.EVEN, 8, 100_000, SHORT));
    mixes.add(new Mix(Shape.EVEN, 8, 100_000, 100_000));
    mixes.add(new Mix(Shape.EVEN, 256, LONG, LONG));
    mixes.add(new Mix(Shape.BURSTS, 2, SHORT, LONG));
    mixes.add(new Mix(Shape.BURSTS, 8, SHORT, LONG));
    mixes.add(new Mix(Shape.HOG, 8, SHORT, LONG));
    if (Runtime.version().feature() >= 21) {
      mixes.add(new Mix(Shape.VIRTUAL, 1000, SHORT, SHORT));
      mixes.add(new Mix(Shape.VIRTUAL, 1000, LONG, LONG));
    }
    return mixes;
  }
}
