package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Reads 16 bits of an identity hash, its <em>digest</em>, from the object's first four bytes.
 *
 * <p>{@code System.identityHashCode} calls into the JVM to give each new object a hash, and merely
 * having that call in compiled code makes the compiler spill registers.
 */
final class Header {
  static final int DIGESTS = 1 << 16;

  private static final Unsafe U = Unsafe.getUnsafe();
  private static final int DIGEST_AT = 16;

  /** The low bits of a header, and their value while no monitor has displaced it. */
  private static final int TAG = 7;

  private static final int UNLOCKED = 1;

  private static final int UNKNOWN = -1;

  /** The low bits of a hash that its digest leaves out. No specification says, so it is tried. */
  private static final int SKIPPED = findSkipped();

  private Header() {}

  /** On a JVM that keeps the hash elsewhere, a header is made up. */
  @ForceInline
  static long of(Object object) {
    return SKIPPED == UNKNOWN
        ? (long) digestOfHash(System.identityHashCode(object)) << DIGEST_AT | UNLOCKED
        : read(object);
  }

  /** False for an object that is in use as a monitor. */
  @ForceInline
  static boolean showsDigest(long header) {
    return (header & TAG) == UNLOCKED;
  }

  /** 0 for an object that has not been given a hash. */
  @ForceInline
  static long digest(long header) {
    return header >>> DIGEST_AT;
  }

  @ForceInline
  static int digestOfHash(int hash) {
    return (hash >>> Math.max(0, SKIPPED)) & (DIGESTS - 1);
  }

  @ForceInline
  private static long read(Object object) {
    return U.getInt(object, 0L) & 0xffff_ffffL;
  }

  private static int findSkipped() {
    Object[] objects = {new Object(), new Object(), new Object(), new Object()};
    for (int skipped = 0; skipped < DIGEST_AT; skipped++) {
      boolean found = true;
      for (Object object : objects) {
        int expected = (System.identityHashCode(object) >>> skipped) & (DIGESTS - 1);
        found &= showsDigest(read(object)) && digest(read(object)) == expected;
      }
      if (found) {
        return skipped;
      }
    }
    return UNKNOWN;
  }
}
