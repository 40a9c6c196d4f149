package io.rmrscope.samples.overhead;

/** What a measured JVM runs with. */
enum Arm {
  NONE("no agent"),
  SAMPLED("rmrscope, sampled"),
  EXACT("rmrscope, exact"),
  CONTENTION("rmrscope, contention"),
  BASELINE_SAMPLED("baseline, sampled"),
  BASELINE_EXACT("baseline, exact"),
  JFR("JFR"),
  ASYNC_PROFILER("async-profiler, lock"),
  JMX_EXPORTER("JMX exporter");

  final String label;

  Arm(String label) {
    this.label = label;
  }

  /** Whether it is the earlier build of the agent that the user gave to compare with. */
  boolean isBaseline() {
    return this == BASELINE_SAMPLED || this == BASELINE_EXACT;
  }

  boolean traces() {
    return this == SAMPLED || this == EXACT || isBaseline();
  }

  boolean isProfiler() {
    return this == JFR || this == ASYNC_PROFILER;
  }
}
