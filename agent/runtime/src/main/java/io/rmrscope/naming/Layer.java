package io.rmrscope.naming;

/** Whose code a class is. A lock in a lower layer is named after its owner in the higher ones. */
enum Layer {
  JDK,
  WRAPPER,
  APPLICATION;

  boolean isBelow(Layer other) {
    return compareTo(other) < 0;
  }
}
