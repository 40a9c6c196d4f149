package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.DontInline;
import org.jspecify.annotations.Nullable;

/**
 * Reads where an object lies, from the bits of a reference to it. No specification says what those
 * bits mean, so the encoding is found by trial, on objects whose distances are known.
 *
 * <p>An address is only good for comparing with others. It may lack the heap's base, which is a
 * whole number of pages, and may have a collector's marks in its highest bits.
 */
public final class Addresses {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long ELEMENT = Memory.baseOf(Object[].class);
  private static final boolean COMPRESSED = U.arrayIndexScale(Object[].class) == Integer.BYTES;

  /** A multiple of every object alignment. */
  private static final int STEP = 256;

  /** A trial fails by chance if a collection or a new allocation buffer comes in the middle. */
  private static final int TRIALS = 8;

  /** Generational ZGC keeps marks in the low 16 bits. On x86 they overlap the address. */
  private static final int MARK_BITS = 16;

  private static final int FIRST_REMAP_BIT = 12;

  /** How far left the bits are shifted, or one of these. */
  private static final int UNKNOWN = Integer.MIN_VALUE;

  private static final int BY_REMAP_BIT = Integer.MAX_VALUE;

  private static final int SHIFT = findShift();

  private Addresses() {}

  /** Whether the trial at start-up succeeded. If not, the other methods mean nothing. */
  public static boolean areReadable() {
    return SHIFT != UNKNOWN;
  }

  /** {@code cell} is an array of the caller's, with room for one reference. It is left empty. */
  static long of(Object object, @Nullable Object[] cell) {
    return decode(bitsOf(object, cell), SHIFT);
  }

  /** Allocates a marker, and returns its address: where the thread's allocations had come to. */
  static long ofNewMarker() {
    @Nullable Object[] marker = new Object[1];
    return of(marker, marker);
  }

  /** Out of line and untyped, or the compiler would not read a reference as a number inline. */
  @DontInline
  private static long bitsOf(Object object, Object cell) {
    U.putReference(cell, ELEMENT, object);
    long bits =
        COMPRESSED ? Integer.toUnsignedLong(U.getInt(cell, ELEMENT)) : U.getLong(cell, ELEMENT);
    U.putReference(cell, ELEMENT, null);
    return bits;
  }

  private static long decode(long bits, int shift) {
    if (shift == BY_REMAP_BIT) {
      return bits >>> (FIRST_REMAP_BIT + 1 + Long.numberOfTrailingZeros(bits >>> FIRST_REMAP_BIT));
    }
    return shift < 0 ? bits >>> -shift : bits << shift;
  }

  private static int findShift() {
    String processor = System.getProperty("os.arch");
    boolean x86 = "amd64".equals(processor) || "x86_64".equals(processor);
    int[] candidates =
        COMPRESSED
            ? new int[] {0, 3, 4, 5, 6, 7, 8}
            : new int[] {0, x86 ? BY_REMAP_BIT : -MARK_BITS};
    @Nullable Object[] cell = new Object[1];
    long[] bits = new long[4];
    for (int trial = 0; trial < TRIALS; trial++) {
      for (int i = 0; i < bits.length; i++) {
        bits[i] = bitsOf(new byte[i * STEP], cell);
      }
      for (int shift : candidates) {
        if (growByOneStep(bits, shift)) {
          return shift;
        }
      }
    }
    return UNKNOWN;
  }

  /** Whether each gap between these objects is a {@link #STEP} longer than the last. */
  static boolean growByOneStep(long[] bits, int shift) {
    for (int i = 2; i < bits.length; i++) {
      long middle = decode(bits[i - 1], shift);
      if ((decode(bits[i], shift) - middle) - (middle - decode(bits[i - 2], shift)) != STEP) {
        return false;
      }
    }
    return true;
  }
}
