package io.rmrscope.probe;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The C library's {@code sched_getcpu}, on JDK 22 and later. It is linked from here because {@code
 * java.base} needs no leave to call native code, and by reflection because this builds on 17.
 */
public final class NativeCpu {
  private static final @Nullable MethodHandle GET_CPU = link();

  private NativeCpu() {}

  /** The CPU that the caller is running on, or -1. The first call takes a long time. */
  public static int current() {
    try {
      return GET_CPU == null ? -1 : (int) GET_CPU.invokeExact();
    } catch (Throwable t) {
      return -1;
    }
  }

  private static @Nullable MethodHandle link() {
    try {
      if (Runtime.version().feature() < 22) {
        return null;
      }
      Class<?> linkerType = foreign("Linker");
      Object linker = linkerType.getMethod("nativeLinker").invoke(null);
      Object libraries = linkerType.getMethod("defaultLookup").invoke(linker);
      Object symbol =
          foreign("SymbolLookup").getMethod("find", String.class).invoke(libraries, "sched_getcpu");
      Object noArguments = Array.newInstance(foreign("MemoryLayout"), 0);
      Object signature =
          foreign("FunctionDescriptor")
              .getMethod("of", foreign("MemoryLayout"), noArguments.getClass())
              .invoke(null, foreign("ValueLayout").getField("JAVA_INT").get(null), noArguments);
      Class<?> option = foreign("Linker$Option");
      Object options = Array.newInstance(option, 1);
      Array.set(options, 0, option.getMethod("critical", boolean.class).invoke(null, false));
      return (MethodHandle)
          linkerType
              .getMethod(
                  "downcallHandle",
                  foreign("MemorySegment"),
                  foreign("FunctionDescriptor"),
                  options.getClass())
              .invoke(linker, ((Optional<?>) symbol).orElseThrow(), signature, options);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unavailable) {
      return null;
    }
  }

  private static Class<?> foreign(String name) throws ClassNotFoundException {
    return Class.forName("java.lang.foreign.".concat(name));
  }
}
