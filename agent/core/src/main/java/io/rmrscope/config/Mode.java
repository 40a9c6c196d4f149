package io.rmrscope.config;

import java.util.Locale;

/** Which passages are traced: the values of {@code mode}. Every wait is measured in each. */
public enum Mode {
  /** As many as the budget allows. */
  SAMPLED,

  /** All. */
  EXACT,

  /** None. */
  CONTENTION;

  /** As options and reports spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
