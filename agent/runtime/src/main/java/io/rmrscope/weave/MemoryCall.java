package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A call that reads or writes a variable. The callee is never woven, so it counts once.
 *
 * @param coordinates how many leading arguments say which variable
 */
record MemoryCall(Route route, boolean write, int coordinates) {
  static final String ATOMICS = "java/util/concurrent/atomic/Atomic";

  enum Route {
    ATOMIC,
    UPDATER,
    HANDLE,
    UNSAFE,
    UNRESOLVED
  }

  private static final MemoryCall UNRESOLVED = new MemoryCall(Route.UNRESOLVED, false, 0);

  private static final List<String> ATOMIC_READS =
      List.of(
          "get",
          "getPlain",
          "getOpaque",
          "getAcquire",
          "getReference",
          "getStamp",
          "isMarked",
          "intValue",
          "longValue",
          "floatValue",
          "doubleValue",
          "byteValue",
          "shortValue");

  private static final List<String> ATOMIC_WRITES =
      List.of(
          "set",
          "lazySet",
          "setPlain",
          "setOpaque",
          "setRelease",
          "attemptStamp",
          "attemptMark",
          "getAndSet",
          "getAndAdd",
          "getAndIncrement",
          "getAndDecrement",
          "getAndUpdate",
          "getAndAccumulate",
          "addAndGet",
          "incrementAndGet",
          "decrementAndGet",
          "updateAndGet",
          "accumulateAndGet");

  /** Null for a call that touches no variable of its caller's. */
  static @Nullable MemoryCall of(String owner, String name, String descriptor, ClassFiles classes) {
    return switch (owner) {
      case "java/lang/invoke/VarHandle" -> ofHandle(name, Type.getArgumentTypes(descriptor));
      case "sun/misc/Unsafe", "jdk/internal/misc/Unsafe" -> ofUnsafe(name, descriptor);
      case "java/lang/invoke/MethodHandle" -> name.startsWith("invoke") ? UNRESOLVED : null;
      case "java/lang/System" -> name.equals("arraycopy") ? UNRESOLVED : null;
      case "java/util/Arrays" -> name.equals("fill") ? UNRESOLVED : null;
      case "java/lang/reflect/Field", "java/lang/reflect/Array" ->
          isGetOrSet(name)
                  && descriptor.startsWith("(Ljava/lang/Object;")
                  && !name.equals("getLength")
              ? UNRESOLVED
              : null;
      default -> ofAtomic(owner, name, descriptor, classes);
    };
  }

  private static @Nullable MemoryCall ofAtomic(
      String owner, String name, String descriptor, ClassFiles classes) {
    boolean write = ATOMIC_WRITES.contains(name) || isCompare(name);
    String atomic = write || ATOMIC_READS.contains(name) ? classes.jdkSuperclass(owner) : null;
    if (atomic == null || !atomic.startsWith(ATOMICS) || !declares(atomic, name, descriptor)) {
      return null;
    }
    return atomic.endsWith("Updater")
        ? new MemoryCall(Route.UPDATER, write, 1)
        : new MemoryCall(Route.ATOMIC, write, atomic.endsWith("Array") ? 1 : 0);
  }

  /** A subclass may have an overload of its own, which is a plain call. */
  private static boolean declares(String atomic, String name, String descriptor) {
    try {
      for (Method method : Class.forName(atomic.replace('/', '.'), false, null).getMethods()) {
        if (method.getName().equals(name) && Type.getMethodDescriptor(method).equals(descriptor)) {
          return true;
        }
      }
      return false;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static @Nullable MemoryCall ofHandle(String name, Type[] arguments) {
    if (!isCompare(name) && !isGetOrSet(name)) {
      return null;
    }
    int values = isCompare(name) ? 2 : isRead(name) ? 0 : 1;
    int coordinates = arguments.length - values;
    boolean known =
        coordinates >= 0
            && coordinates <= 2
            && (coordinates < 1 || arguments[0].getSort() >= Type.ARRAY)
            && (coordinates < 2 || arguments[1].getSort() <= Type.INT);
    return known ? new MemoryCall(Route.HANDLE, values > 0, coordinates) : UNRESOLVED;
  }

  private static @Nullable MemoryCall ofUnsafe(String name, String descriptor) {
    if (name.startsWith("copy") || name.equals("setMemory")) {
      return UNRESOLVED;
    }
    if (!isCompare(name) && !name.startsWith("get") && !name.startsWith("put")) {
      return null;
    }
    if (descriptor.startsWith("(Ljava/lang/Object;J")) {
      return new MemoryCall(Route.UNSAFE, !isRead(name), 2);
    }
    return descriptor.startsWith("(J") ? UNRESOLVED : null;
  }

  private static boolean isCompare(String name) {
    return name.startsWith("compareAnd") || name.startsWith("weakCompareAnd");
  }

  private static boolean isGetOrSet(String name) {
    return (name.startsWith("get") && !name.equals("getClass")) || name.startsWith("set");
  }

  private static boolean isRead(String name) {
    return name.startsWith("get") && !name.startsWith("getAnd");
  }
}
