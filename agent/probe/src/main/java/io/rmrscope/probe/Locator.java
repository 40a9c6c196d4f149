package io.rmrscope.probe;

/** Finds the node that the calling thread is running on. */
public interface Locator {
  Node locate();

  /** How long an answer should be reused, because asking is slow. 0 where it is nearly free. */
  long reuseNanos();
}
