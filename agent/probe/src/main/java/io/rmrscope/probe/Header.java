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

  /** The bit of a header that is clear while a monitor has displaced it. */
  private static final int UNLOCKED = 1;

  private static final int UNKNOWN = -1;

  /** The low bits of a hash that its digest leaves out. No specification says, so it is tried. */
  private static final int SKIPPED = findSkipped();

  private Header() {}

  /**
   * Read it once, since a monitor can displace it at any time. On a JVM that keeps the hash
   * elsewhere, a header is made up.
   */
  @ForceInline
  static int of(Object object) {
    return SKIPPED == UNKNOWN
        ? digestOfHash(System.identityHashCode(object)) << DIGEST_AT | UNLOCKED
        : read(object);
  }

  /** False for an object that is in use as a monitor. */
  @ForceInline
  static boolean showsDigest(int header) {
    return (header & UNLOCKED) != 0;
  }

  /** 0 for an object that has not been given a hash. */
  @ForceInline
  static long digest(int header) {
    return Integer.toUnsignedLong(header >>> DIGEST_AT);
  }

  /**
   * This and the next read their parts apart, which saves a shift. If a monitor comes in between,
   * the digest is another object's, so they are only for where that miscounts one acquire.
   */
  @ForceInline
  static boolean seemsToShowDigest(Object object) {
    return SKIPPED == UNKNOWN || showsDigest(U.getByte(object, 0L));
  }

  @ForceInline
  static long seemingDigest(Object object) {
    return SKIPPED == UNKNOWN ? digest(of(object)) : U.getChar(object, DIGEST_AT / Byte.SIZE);
  }

  /**
   * Tells an object that has a hash from others, as well as the hash does. It can change at any
   * time, as when the object ages.
   */
  @ForceInline
  static long word(Object object) {
    return SKIPPED != UNKNOWN
        ? U.getLong(object, 0L)
        : (long) System.identityHashCode(object) << 1 | UNLOCKED;
  }

  @ForceInline
  static int digestOfHash(int hash) {
    return (hash >>> Math.max(0, SKIPPED)) & (DIGESTS - 1);
  }

  @ForceInline
  private static int read(Object object) {
    return U.getInt(object, 0L);
  }

  private static int findSkipped() {
    Object[] objects = {new Object(), new Object(), new Object(), new Object()};
    for (int skipped = 0; skipped < DIGEST_AT; skipped++) {
      boolean found = true;
      for (Object object : objects) {
        int expected = (System.identityHashCode(object) >>> skipped) & (DIGESTS - 1);
        found &=
            showsDigest(read(object))
                && digest(read(object)) == expected
                && U.getChar(object, DIGEST_AT / Byte.SIZE) == expected;
      }
      if (found) {
        return skipped;
      }
    }
    return UNKNOWN;
  }
}
