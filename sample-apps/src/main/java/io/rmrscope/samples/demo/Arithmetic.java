package io.rmrscope.samples.demo;

/** Computing that touches no memory, and that the compiler cannot shorten. */
final class Arithmetic {
  private Arithmetic() {}

  /** Each step needs the one before, and takes a nanosecond or two. */
  static long steps(long seed, int count) {
    long state = seed;
    for (int i = 0; i < count; i++) {
      state = (state ^ state >>> 29) * 0x9e3779b97f4a7c15L + i;
    }
    return state;
  }
}
