package io.rmrscope.probe;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The calls woven beside each access, allocation and declaration in lock code.
 *
 * <p>A write's probe runs before it and a read's probe after it, so the model never sees a read
 * ahead of the write whose value it returned. An access's {@code code} is fixed at weave time: the
 * number from {@link Variables} shifted left, with the low bit set for a write.
 */
public final class AccessProbes {

  static final int STATIC = 1;
  static final int ELEMENT = 2;
  static final int HANDLE = 3;
  static final int UPDATER = 4;
  static final int UNRESOLVED = 5;
  static final int ALLOCATED = 6;
  static final int PART = 7;
  static final int ACT_AS = 8;
  static final int BYPASSED = 9;

  private AccessProbes() {}

  @ForceInline
  public static void field(@Nullable Object target, int code) {
    if (SamplingTables.mayBeTraced()) {
      traceField(target, code);
    }
  }

  /** {@code type} declares or inherits the field. */
  @ForceInline
  public static void staticField(Object type, int code) {
    if (SamplingTables.mayBeTraced()) {
      trace(STATIC, type, null, 0, code);
    }
  }

  /** An element of an array or atomic array. A plain atomic is an array of one. */
  @ForceInline
  public static void element(@Nullable Object array, int index, int code) {
    if (SamplingTables.mayBeTraced()) {
      trace(ELEMENT, array, null, index, code);
    }
  }

  /** An access through either {@code Unsafe}. */
  @ForceInline
  public static void offset(@Nullable Object base, long offset, int code) {
    if (SamplingTables.mayBeTraced()) {
      traceOffset(base, offset, code);
    }
  }

  /** An access through a {@code VarHandle}. Coordinates that it lacks are null and 0. */
  @ForceInline
  public static void handle(@Nullable Object handle, @Nullable Object target, int index, int code) {
    if (SamplingTables.mayBeTraced()) {
      trace(HANDLE, handle, target, index, code);
    }
  }

  @ForceInline
  public static void updater(@Nullable Object updater, @Nullable Object target, int code) {
    if (SamplingTables.mayBeTraced()) {
      trace(UPDATER, updater, target, 0, code);
    }
  }

  /** An operation on memory whose variable cannot be known. */
  @ForceInline
  public static void unresolved() {
    if (SamplingTables.mayBeTraced()) {
      trace(UNRESOLVED, null, null, 0, 0);
    }
  }

  /** The caller allocated {@code object}, and the arrays {@code depth} levels below it. */
  @ForceInline
  public static void allocated(@Nullable Object object, int depth, int site) {
    if (SamplingTables.mayBeTraced()
        || AllocationRateLimit.take(AllocationRateLimit.OBJECTS, site)) {
      traceAllocation(object, depth);
    }
  }

  /** {@code part} came from a final field of {@code whole}, which belongs to a process. */
  @ForceInline
  public static void part(Object whole, @Nullable Object part) {
    if (SamplingTables.mayBeTraced()) {
      trace(PART, whole, part, 0, 0);
    }
  }

  @ForceInline
  public static void actAs(@Nullable Object mutex, int process) {
    if (SamplingTables.mayBeTraced()) {
      trace(ACT_AS, mutex, null, process, 0);
    }
  }

  /**
   * It does not ask whether the thread is traced: a sample that is only counted must be told too.
   */
  public static void bypassed() {
    trace(BYPASSED, null, null, 0, 0);
  }

  /** The two accesses that the JDK's locks make have slow paths of their own. */
  @DontInline
  private static void traceField(@Nullable Object target, int code) {
    Session session = Session.current;
    if (session != null && target != null) {
      try {
        session.tracer().accesses.field(target, code);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  @DontInline
  private static void traceOffset(@Nullable Object base, long offset, int code) {
    Session session = Session.current;
    if (session != null) {
      try {
        session.tracer().accesses.unsafe(base, offset, code);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  @DontInline
  private static void traceAllocation(@Nullable Object object, int depth) {
    Session session = Session.current;
    if (session != null && object != null) {
      try {
        long from = session.beginAllocating();
        ThreadTracer tracer = session.tracer();
        tracer.accesses.trace(ALLOCATED, object, null, depth, 0);
        tracer.endAllocating(from, object);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }

  @DontInline
  private static void trace(
      int kind, @Nullable Object first, @Nullable Object second, long number, int code) {
    Session session = Session.current;
    if (session != null) {
      try {
        session.tracer().accesses.trace(kind, first, second, number, code);
      } catch (Throwable t) {
        session.fault(t);
      }
    }
  }
}
