package io.rmrscope.probe;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Finds the receivers, arguments and locals of the methods that the calling thread is in, and reads
 * their fields, without calling any of their code. Only {@code java.base} can walk a stack with its
 * locals.
 */
public final class Receivers implements Function<Stream<StackWalker.StackFrame>, List<Object>> {
  private static final int MAX_FRAMES = 32;

  private final StackWalker walker;
  private final Method locals;

  /** For a thread of the agent's. */
  public Receivers() throws ReflectiveOperationException {
    Class<?> liveFrame = Class.forName("java.lang.LiveStackFrame");
    Method make = liveFrame.getMethod("getStackWalker", Set.class);
    make.setAccessible(true);
    walker = (StackWalker) make.invoke(null, Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE));
    locals = liveFrame.getMethod("getLocals");
    locals.setAccessible(true);
  }

  /** Innermost first. Compiled code may have dropped some. */
  public List<Object> onThisStack() {
    return walker.walk(this);
  }

  @Override
  public List<Object> apply(Stream<StackWalker.StackFrame> stack) {
    List<Object> receivers = new ArrayList<>();
    Iterator<StackWalker.StackFrame> frames = stack.iterator();
    try {
      for (int i = 0; i < MAX_FRAMES && frames.hasNext(); i++) {
        StackWalker.StackFrame frame = frames.next();
        for (Object value : (Object[]) locals.invoke(frame)) {
          if (value != null && !value.getClass().getName().startsWith("java.lang.")) {
            receivers.add(value);
          }
        }
      }
    } catch (ReflectiveOperationException unreadable) {
      // The frames so far will do.
    }
    return receivers;
  }

  /** The value of an instance field that holds a reference, or else null. */
  public static @Nullable Object referenceOf(Object target, Field field) {
    Unsafe unsafe = Unsafe.getUnsafe();
    return isFieldOf(target, field) && !field.getType().isPrimitive()
        ? unsafe.getReference(target, unsafe.objectFieldOffset(field))
        : null;
  }

  private static boolean isFieldOf(Object target, Field field) {
    return !Modifier.isStatic(field.getModifiers()) && field.getDeclaringClass().isInstance(target);
  }

  /** The value of an instance field that is a {@code String} or an {@code int}, or else null. */
  public static @Nullable String textOf(Object target, Field field) {
    if (!isFieldOf(target, field)) {
      return null;
    }
    Unsafe unsafe = Unsafe.getUnsafe();
    long offset = unsafe.objectFieldOffset(field);
    if (field.getType() == int.class) {
      return Integer.toString(unsafe.getInt(target, offset));
    }
    return field.getType() == String.class ? (String) unsafe.getReference(target, offset) : null;
  }
}
