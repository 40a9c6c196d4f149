package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;

/**
 * Defines the other probe classes. A {@code Lookup} links each class as it defines it, which under
 * {@code -Xverify:all} fails for classes that refer to one another.
 */
final class Definer {
  private Definer() {}

  /** All in one call, since reflection generates a class once a method has been called often. */
  static void define(byte[][] files) {
    for (byte[] file : files) {
      Unsafe.getUnsafe().defineClass(null, file, 0, file.length, null, null);
    }
  }
}
