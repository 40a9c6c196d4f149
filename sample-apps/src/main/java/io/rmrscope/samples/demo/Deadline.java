package io.rmrscope.samples.demo;

/** When one of the demo's programs ends, by {@link System#nanoTime}. */
record Deadline(long nanos) {
  static Deadline in(String seconds) {
    return new Deadline(System.nanoTime() + (long) (Double.parseDouble(seconds) * 1e9));
  }

  boolean passed() {
    return System.nanoTime() - nanos >= 0;
  }
}
