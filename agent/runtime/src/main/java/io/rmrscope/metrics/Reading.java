package io.rmrscope.metrics;

/**
 * One update of the meters, which takes in what happened between two times since the run's start.
 *
 * @param number 1 for the first
 */
record Reading(long number, long fromMillis, long toMillis) {
  static final Reading NONE = new Reading(0, 0, 0);

  Reading next(long nowMillis) {
    return new Reading(number + 1, toMillis, Math.max(toMillis, nowMillis));
  }
}
