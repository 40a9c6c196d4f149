package io.rmrscope.compare;

/** How side B stands against side A in one metric. */
public enum Verdict {
  BETTER("better"),
  WORSE("worse"),
  NO_DIFFERENCE("no difference"),
  NOT_ENOUGH_DATA("not enough data");

  private final String label;

  Verdict(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
