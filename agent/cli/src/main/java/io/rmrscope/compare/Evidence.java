package io.rmrscope.compare;

/** What the samples of two sides say of one metric, on the scale on which it is analysed. */
interface Evidence {
  double a();

  double b();

  /** Where {@code b() - a()} truly lies, with this chance of an error at each end. */
  Range range(double tail);

  /** How many runs a side, or rounds, it rests on. */
  int samples();

  /**
   * The range that more samples of the same noise would give, widened so that four times in five
   * the real one reaches no further.
   */
  Range expected(double tail, int samples);

  /** What it takes to get to that many samples. */
  Shortfall shortfall(int samples);

  /** Why the range is too wide for a verdict. */
  String whyWide();

  /** Either end may be infinite. */
  record Range(double low, double high) {
    static Range around(double middle, double margin) {
      return new Range(middle - margin, middle + margin);
    }
  }
}
