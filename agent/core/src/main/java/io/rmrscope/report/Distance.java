package io.rmrscope.report;

import java.util.Locale;

/** How far a cache line goes when it moves from one CPU to another. */
public enum Distance {
  CORE("cores that share a cache"),
  CACHE("last-level caches of one NUMA node"),
  NODE("NUMA nodes");

  private final String between;

  Distance(String between) {
    this.between = between;
  }

  /** The name in the report. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Follows "between". */
  public String between() {
    return between;
  }
}
