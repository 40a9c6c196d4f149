package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;

import io.rmrscope.probe.PrivateFieldAccess;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Lets code that was copied out of the JDK's locks reach their private fields. */
final class PrivateFields {
  private static final String PRIVATES = Type.getInternalName(PrivateFieldAccess.class);

  private PrivateFields() {}

  /** Replaces an instruction that names a private field with code that needs no access to it. */
  static void unhide(InsnList instructions, FieldInsnNode access)
      throws ReflectiveOperationException {
    Field field = resolve(access);
    if (Modifier.isPrivate(field.getModifiers())) {
      boolean isStatic = Modifier.isStatic(field.getModifiers());
      instructions.insert(access, (isStatic ? constant(field, access) : use(field, access)).list);
      instructions.remove(access);
    }
  }

  private static Code use(Field field, FieldInsnNode access) throws NoSuchFieldException {
    Class<?> type = field.getType();
    if (type.isPrimitive() && type != int.class && type != long.class) {
      throw new NoSuchFieldException(field + " cannot be reached");
    }
    String kind = type == int.class ? "Int" : type == long.class ? "Long" : "Reference";
    String value = type.isPrimitive() ? access.desc : "O";
    Code code = new Code();
    code.add(
        new LdcInsnNode(PrivateFieldAccess.offsetOf(field.getDeclaringClass(), field.getName())));
    code.push(Modifier.isVolatile(field.getModifiers()) ? 1 : 0);
    if (access.getOpcode() != GETFIELD) {
      return code.call(PRIVATES, "put" + kind, "(O" + value + "JZ)V");
    }
    code.call(PRIVATES, "get" + kind, "(OJZ)" + value);
    return type.isPrimitive()
        ? code
        : code.add(new TypeInsnNode(CHECKCAST, Type.getInternalName(type)));
  }

  /** The JDK's locks keep two kinds of private constant: field offsets, and {@code Unsafe}. */
  private static Code constant(Field field, FieldInsnNode access)
      throws ReflectiveOperationException {
    if (access.getOpcode() == GETSTATIC && Modifier.isFinal(field.getModifiers())) {
      if (field.getType().getName().equals("jdk.internal.misc.Unsafe")) {
        return new Code().call(PRIVATES, "unsafe", "()" + access.desc);
      } else if (field.getType() == long.class) {
        field.setAccessible(true);
        return new Code().add(new LdcInsnNode(field.getLong(null)));
      }
    }
    throw new NoSuchFieldException(field + " cannot be reached");
  }

  private static Field resolve(FieldInsnNode access) throws ReflectiveOperationException {
    Class<?> owner = Class.forName(access.owner.replace('/', '.'), false, null);
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(access.name)) {
          return field;
        }
      }
    }
    throw new NoSuchFieldException(access.owner + '.' + access.name);
  }
}
