package io.rmrscope.config;

/** How closely {@code synchronized} is watched: the values of {@code monitors}. */
public enum MonitorMode {
  /** {@code false}. */
  OFF,
  /** {@code auto}: where this JVM allows it, and with nothing set up until a thread blocks. */
  AUTO,
  /** {@code true}: from the start and more often. It is a fault if this JVM does not allow it. */
  ON
}
