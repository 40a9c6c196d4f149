package io.rmrscope.explore;

/** A subject that lets readers be inside together. */
public interface Sharing {
  /** Whether the process that has just entered is there as a reader. */
  boolean reads(int p);
}
