package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Atomic array access without {@code VarHandle}, whose call sites load classes when first run, and
 * the arithmetic between array indexes and {@code Unsafe} offsets.
 */
final class Memory {
  private static final Unsafe U = Unsafe.getUnsafe();
  private static final long INT_BASE = baseOf(int[].class);
  private static final long OBJECT_BASE = baseOf(Object[].class);
  private static final long OBJECT_SCALE = U.arrayIndexScale(Object[].class);

  private Memory() {}

  /** Reflective, because the method returns {@code int} in JDK 17 and {@code long} in 25. */
  static long baseOf(Class<?> arrayType) {
    try {
      Object base = Unsafe.class.getMethod("arrayBaseOffset", Class.class).invoke(U, arrayType);
      return ((Number) base).longValue();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Unsafe.arrayBaseOffset", e);
    }
  }

  @ForceInline
  static long offsetOfInt(long index) {
    return INT_BASE + index * Integer.BYTES;
  }

  @ForceInline
  @SuppressWarnings("unchecked") // The element of a T[].
  static <T> @Nullable T get(@Nullable T[] array, int index) {
    return (T) U.getReferenceAcquire(array, OBJECT_BASE + index * OBJECT_SCALE);
  }

  @ForceInline
  static <T> boolean swap(@Nullable T[] array, int index, @Nullable T expected, @Nullable T value) {
    return U.compareAndSetReference(array, OBJECT_BASE + index * OBJECT_SCALE, expected, value);
  }
}
