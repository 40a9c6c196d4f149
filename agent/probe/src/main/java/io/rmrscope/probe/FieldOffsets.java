package io.rmrscope.probe;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Where a class keeps its variables. It holds no reference to the class. */
final class FieldOffsets {
  static final long NONE = -1;

  /** From {@link #variableAt}, where no field starts at the offset. */
  static final int UNKNOWN = -2;

  private static final Unsafe U = Unsafe.getUnsafe();

  /** The field that says which process an instance belongs to. */
  final long owner;

  /** For an array type, the offset of element 0 and the size of an element. */
  final long base;

  final int scale;

  /** For an atomic of the JDK's, its one field: the value, or an atomic array's real array. */
  final long atomicField;

  /** For an atomic array, the layout of that array. */
  final @Nullable FieldOffsets inner;

  final boolean isJdkLockPart;
  final boolean isJdkQueueNode;

  /** For a {@code VarHandle} or field updater of the JDK, the field that holds its offset. */
  final long handleOffset;

  /** For the handle of a static field, the field that holds the class. */
  final long handleBase;

  /** For a handle that initializes its class on first use, the field that holds the real one. */
  final long handleTarget;

  final boolean isArrayHandle;

  /** The variable for an array or atomic that came from no field. */
  final int label;

  /** Pairs of offset and variable, found when first needed, as reflection loads field types. */
  private volatile long @Nullable [] instanceFields;

  private volatile long @Nullable [] staticFields;

  /** The same for the fields that instructions have named, which needs no reflection. */
  private volatile long[] namedFields = {};

  FieldOffsets(Class<?> type, Host host) {
    String name = type.getName();
    boolean direct = name.startsWith("java.lang.invoke.VarHandle") && VarHandle.class != type;
    boolean updater = name.startsWith("java.util.concurrent.atomic.") && name.contains("Updater$");
    boolean lazy = name.equals("java.lang.invoke.LazyInitializingVarHandle");
    owner = ownerOffset(type, host);
    base = type.isArray() ? Memory.baseOf(type) : NONE;
    scale = type.isArray() ? U.arrayIndexScale(type) : 0;
    Field atomic = atomicField(type);
    atomicField = atomic == null ? NONE : U.objectFieldOffset(atomic);
    inner =
        atomic != null && atomic.getType().isArray()
            ? new FieldOffsets(atomic.getType(), host)
            : null;
    isJdkLockPart = name.startsWith("java.util.concurrent.locks.");
    isJdkQueueNode = isJdkLockPart && name.endsWith("Node");
    handleOffset =
        direct ? offsetOf(type, "fieldOffset") : updater ? offsetOf(type, "offset") : NONE;
    handleBase = direct && name.contains("$FieldStatic") ? offsetOf(type, "base") : NONE;
    handleTarget = lazy ? offsetOf(type, "target") : NONE;
    isArrayHandle = direct && name.endsWith("$Array");
    label = Variables.numberOf(type.getTypeName() + (type.isArray() ? ".element" : ".value"));
  }

  /** The instance or static field of {@code type}, whose layout this is, at {@code offset}. */
  int variableAt(Class<?> type, long offset, boolean isStatic) {
    long[] fields = isStatic ? staticFields : instanceFields;
    if (fields == null) {
      fields = findFields(type, isStatic);
      if (isStatic) {
        staticFields = fields;
      } else {
        instanceFields = fields;
      }
    }
    for (int i = 0; i < fields.length; i += 2) {
      if (fields[i] == offset) {
        return (int) fields[i + 1];
      }
    }
    return UNKNOWN;
  }

  /** Where {@code type}, whose layout this is, keeps a field; or {@link #NONE}. */
  long offsetOfVariable(Class<?> type, int variable) {
    long[] known = namedFields;
    for (int i = 0; i < known.length; i += 2) {
      if (known[i + 1] == variable) {
        return known[i];
      }
    }
    long[] more = Arrays.copyOf(known, known.length + 2);
    String name = Variables.nameOf(variable);
    try {
      more[known.length] =
          U.objectFieldOffset(declarer(type, variable), name.substring(name.lastIndexOf('.') + 1));
    } catch (InternalError noSuchField) {
      more[known.length] = NONE;
    }
    more[known.length + 1] = variable;
    namedFields = more;
    return more[known.length];
  }

  /** The one of {@code type} and its superclasses that declares a field. */
  static Class<?> declarer(Class<?> type, int variable) {
    String name = Variables.nameOf(variable);
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      if (name.lastIndexOf('.') == c.getName().length() && name.startsWith(c.getName())) {
        return c;
      }
    }
    return type;
  }

  private static @Nullable Field atomicField(Class<?> type) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      if (c.getName().startsWith("java.util.concurrent.atomic.Atomic")) {
        for (Field field : declaredFields(c)) {
          if (!Modifier.isStatic(field.getModifiers())) {
            return field;
          }
        }
      }
    }
    return null;
  }

  private static long[] findFields(Class<?> type, boolean isStatic) {
    List<Field> found = new ArrayList<>();
    for (Class<?> c = type; c != null; c = isStatic ? null : c.getSuperclass()) {
      for (Field field : declaredFields(c)) {
        if (Modifier.isStatic(field.getModifiers()) == isStatic) {
          found.add(field);
        }
      }
    }
    long[] fields = new long[2 * found.size()];
    for (int i = 0; i < found.size(); i++) {
      Field field = found.get(i);
      String name = field.getDeclaringClass().getName() + '.' + field.getName();
      boolean counted = !Modifier.isFinal(field.getModifiers()) && !Variables.isExempt(name);
      fields[2 * i] = isStatic ? U.staticFieldOffset(field) : U.objectFieldOffset(field);
      fields[2 * i + 1] = counted ? Variables.numberOf(name) : Variables.UNCOUNTED;
    }
    return fields;
  }

  private static Field[] declaredFields(Class<?> type) {
    try {
      return type.getDeclaredFields();
    } catch (LinkageError missingFieldType) {
      return new Field[0]; // Accesses by offset are then reported as unresolved.
    }
  }

  private static long ownerOffset(Class<?> type, Host host) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      String field = host.ownerField(c);
      if (field != null) {
        return offsetOf(c, field);
      }
    }
    return NONE;
  }

  private static long offsetOf(Class<?> type, String name) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      for (Field field : declaredFields(c)) {
        if (field.getName().equals(name) && !Modifier.isStatic(field.getModifiers())) {
          return U.objectFieldOffset(field);
        }
      }
    }
    return NONE;
  }
}
