package io.rmrscope.samples.fissile;

/** Computing that takes a known time, and neither reads the clock nor pauses the processor. */
final class Work {
  private static final int TIMED_STEPS = 200_000;
  private static final double STEPS_PER_NANO = calibrate();

  private Work() {}

  static int stepsFor(int nanos) {
    return (int) Math.round(nanos * STEPS_PER_NANO);
  }

  /** Each step needs the one before. The result is never 0 unless {@code state} is. */
  static long run(long state, int steps) {
    for (int i = 0; i < steps; i++) {
      state ^= state << 13;
      state ^= state >>> 7;
      state ^= state << 17;
    }
    return state;
  }

  private static double calibrate() {
    long state = 1;
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 300 && state != 0; i++) {
      long start = System.nanoTime();
      state = run(state, TIMED_STEPS);
      least = Math.min(least, System.nanoTime() - start);
    }
    return (double) TIMED_STEPS / least;
  }
}
