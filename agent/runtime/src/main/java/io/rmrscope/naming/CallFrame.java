package io.rmrscope.naming;

import io.rmrscope.text.JdkClasses;
import java.lang.StackWalker.StackFrame;
import org.jspecify.annotations.Nullable;

/** A stack frame, from a walk of this thread or from a dump of another, which says less. */
sealed interface CallFrame {
  /** Null if a dump names a class that was not found. */
  @Nullable Class<?> type();

  String className();

  String method();

  /** Null in a dump. */
  @Nullable String descriptor();

  /** Negative if unknown. */
  int line();

  /** The bytecode offset. Negative in a dump. */
  int offset();

  default boolean isJdk() {
    Class<?> type = type();
    return type == null ? JdkClasses.contains(className()) : JdkClasses.contains(type);
  }

  default boolean isIn(Class<?> supertype) {
    Class<?> type = type();
    return type != null && supertype.isAssignableFrom(type);
  }

  /** Whether this is a constructor that is running for {@code object}, as far as a stack tells. */
  default boolean constructs(Object object) {
    Class<?> type = type();
    return type != null && type.isInstance(object) && method().equals("<init>");
  }

  /** Whether the frame only carries a reflective call, or a call of a method handle. */
  default boolean isPlumbing() {
    return isPlumbing(className());
  }

  static boolean isPlumbing(String name) {
    return name.equals("java.lang.Class")
        || name.startsWith("java.lang.invoke.")
        || name.startsWith("java.lang.reflect.")
        || name.startsWith("jdk.internal.reflect.");
  }

  /** The hash of a stack that goes on with this frame. */
  default long mixInto(long hash) {
    int position = offset() >= 0 ? offset() : ~line();
    return mix(mix(mix(hash, className().hashCode()), method().hashCode()), position);
  }

  private static long mix(long hash, int value) {
    long mixed = (hash ^ value) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }

  /** Asks the JVM for each part only when it is needed, since some are slow to get. */
  record Walked(StackFrame frame) implements CallFrame {
    @Override
    public Class<?> type() {
      return frame.getDeclaringClass();
    }

    @Override
    public String className() {
      return frame.getClassName();
    }

    @Override
    public String method() {
      return frame.getMethodName();
    }

    @Override
    public String descriptor() {
      return frame.getDescriptor();
    }

    @Override
    public int line() {
      return frame.getLineNumber();
    }

    @Override
    public int offset() {
      return frame.getByteCodeIndex();
    }
  }

  record Dumped(StackTraceElement element, @Nullable Class<?> type) implements CallFrame {
    @Override
    public boolean isJdk() {
      String module = element.getModuleName();
      return CallFrame.super.isJdk() || (module != null && JdkClasses.contains(module));
    }

    /** Whether a walk of the thread's own stack would have shown this frame. */
    boolean isVisible() {
      return !isPlumbing() && !className().contains("/");
    }

    @Override
    public String className() {
      return element.getClassName();
    }

    @Override
    public String method() {
      return element.getMethodName();
    }

    @Override
    public @Nullable String descriptor() {
      return null;
    }

    @Override
    public int line() {
      return element.getLineNumber();
    }

    @Override
    public int offset() {
      return -1;
    }
  }
}
