package io.rmrscope.probe;

import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The field instructions of a traced copy, which lies outside the classes whose private fields it
 * uses. Each has the ordering that the instruction had.
 */
public final class PrivateFieldAccess {
  private static final Unsafe U = Unsafe.getUnsafe();

  private PrivateFieldAccess() {}

  public static long offsetOf(Class<?> declarer, String field) {
    return U.objectFieldOffset(declarer, field);
  }

  @ForceInline
  static int getInt(Object target, long offset, boolean isVolatile) {
    return isVolatile ? U.getIntVolatile(target, offset) : U.getInt(target, offset);
  }

  @ForceInline
  static void putInt(Object target, int value, long offset, boolean isVolatile) {
    if (isVolatile) {
      U.putIntVolatile(target, offset, value);
    } else {
      U.putInt(target, offset, value);
    }
  }

  @ForceInline
  static long getLong(Object target, long offset, boolean isVolatile) {
    return isVolatile ? U.getLongVolatile(target, offset) : U.getLong(target, offset);
  }

  @ForceInline
  static void putLong(Object target, long value, long offset, boolean isVolatile) {
    if (isVolatile) {
      U.putLongVolatile(target, offset, value);
    } else {
      U.putLong(target, offset, value);
    }
  }

  @ForceInline
  static @Nullable Object getReference(Object target, long offset, boolean isVolatile) {
    return isVolatile ? U.getReferenceVolatile(target, offset) : U.getReference(target, offset);
  }

  @ForceInline
  static void putReference(Object target, @Nullable Object value, long offset, boolean isVolatile) {
    if (isVolatile) {
      U.putReferenceVolatile(target, offset, value);
    } else {
      U.putReference(target, offset, value);
    }
  }

  @ForceInline
  static Unsafe unsafe() {
    return U;
  }
}
