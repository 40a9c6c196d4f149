package io.rmrscope.probe;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * Calls functions of the C library whose arguments and result are integers or pointers, on 64-bit
 * Linux. They all share one signature, since linking each is slow: a function ignores the registers
 * that it has no parameter for. This is here for the same reasons as {@link NativeCpu}.
 */
public final class NativeCalls {
  private static final int ARGUMENTS = 5;

  private final boolean incubating = Runtime.version().feature() == 17;
  private final Object library;
  private final MethodHandle call;

  /** Takes a long time. It fails on JDK 18 to 20, which each had another interface. */
  public NativeCalls() throws ReflectiveOperationException {
    MethodType type =
        MethodType.methodType(
            long.class, long.class, long.class, long.class, long.class, long.class);
    Object linked;
    if (incubating) {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.foreign");
      Class<?> linker = foreign("CLinker");
      library = linker.getMethod("systemLookup").invoke(null);
      linked =
          linker
              .getMethod("downcallHandle", MethodType.class, foreign("FunctionDescriptor"))
              .invoke(
                  linker.getMethod("getInstance").invoke(null),
                  type,
                  signature(linker.getField("C_LONG").get(null)));
    } else {
      Class<?> linker = foreign("Linker");
      Object instance = linker.getMethod("nativeLinker").invoke(null);
      Object noOptions = Array.newInstance(foreign("Linker$Option"), 0);
      library = linker.getMethod("defaultLookup").invoke(instance);
      linked =
          linker
              .getMethod("downcallHandle", foreign("FunctionDescriptor"), noOptions.getClass())
              .invoke(
                  instance,
                  signature(foreign("ValueLayout").getField("JAVA_LONG").get(null)),
                  noOptions);
    }
    call = ((MethodHandle) linked).asType(type.insertParameterTypes(0, Object.class));
  }

  /** The function of that name, to pass to {@link #call}. */
  public Object find(String name) throws ReflectiveOperationException {
    Object found =
        foreign("SymbolLookup")
            .getMethod(incubating ? "lookup" : "find", String.class)
            .invoke(library, name);
    if (((Optional<?>) found).isEmpty()) {
      throw new NoSuchMethodException(name);
    }
    return ((Optional<?>) found).get();
  }

  /** Only the low half of the result means anything if the function returns an {@code int}. */
  public long call(Object function, long a, long b, long c, long d, long e) {
    try {
      return (long) call.invokeExact(function, a, b, c, d, e);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Where a direct buffer's bytes are, for as long as the caller keeps the buffer. */
  public long addressOf(ByteBuffer direct) throws ReflectiveOperationException {
    Class<?> segments = foreign("MemorySegment");
    Object segment =
        incubating
            ? segments.getMethod("ofByteBuffer", ByteBuffer.class).invoke(null, direct)
            : segments.getMethod("ofBuffer", Buffer.class).invoke(null, direct);
    Object address = segments.getMethod("address").invoke(segment);
    return (Long)
        (incubating
            ? foreign("MemoryAddress").getMethod("toRawLongValue").invoke(address)
            : address);
  }

  private Object signature(Object word) throws ReflectiveOperationException {
    Object[] arguments = (Object[]) Array.newInstance(foreign("MemoryLayout"), ARGUMENTS);
    Arrays.fill(arguments, word);
    return foreign("FunctionDescriptor")
        .getMethod("of", foreign("MemoryLayout"), arguments.getClass())
        .invoke(null, word, arguments);
  }

  private Class<?> foreign(String name) throws ClassNotFoundException {
    return Class.forName(
        (incubating ? "jdk.incubator.foreign." : "java.lang.foreign.").concat(name));
  }
}
