package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import io.rmrscope.probe.Privates;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Copies methods of a family of JDK classes, with all that they call in that family, into static
 * methods of another class in their package. The receiver becomes the first parameter, so the
 * instructions and frames stay as they are, but for calls and private fields.
 */
final class PlainCopy {
  private static final String PRIVATES = Type.getInternalName(Privates.class);

  private final ClassNode target;
  private final List<ClassNode> family;
  private final Set<String> written = new HashSet<>();

  /** {@code family} lists each class before its superclass. Its methods are used up. */
  PlainCopy(ClassNode target, List<ClassNode> family) {
    this.target = target;
    this.family = family;
  }

  /** A call that does what {@code call} does. One that leaves the family is returned as it is. */
  MethodInsnNode redirect(MethodInsnNode call) throws ReflectiveOperationException {
    for (ClassNode type = named(call.owner); type != null; type = named(type.superName)) {
      MethodNode method = declared(type, call);
      if (method != null) {
        boolean fixed =
            call.getOpcode() != INVOKEVIRTUAL || (method.access & (ACC_FINAL | ACC_PRIVATE)) != 0;
        return fixed ? copy(type, method) : dispatcher(call);
      }
    }
    return call;
  }

  private MethodInsnNode copy(ClassNode type, MethodNode method)
      throws ReflectiveOperationException {
    boolean isStatic = (method.access & ACC_STATIC) != 0;
    String simpleName = type.name.substring(LockCode.JDK_LOCKS.length());
    MethodNode copy =
        start(
            simpleName + '$' + method.name,
            isStatic ? method.desc : taking(type.name, method.desc));
    if (written.add(copy.name + copy.desc)) {
      if (method.instructions.size() == 0
          || Modifier.isSynchronized(method.access)
          || method.name.equals("<init>")) {
        throw new NoSuchMethodException(copy.name + " cannot be copied");
      }
      copy.visibleAnnotations = method.visibleAnnotations;
      copy.instructions = method.instructions;
      copy.tryCatchBlocks = method.tryCatchBlocks;
      for (AbstractInsnNode instruction : copy.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call && named(call.owner) != null) {
          copy.instructions.set(call, redirect((MethodInsnNode) call.clone(null)));
        } else if (instruction instanceof FieldInsnNode access) {
          unhide(copy.instructions, access);
        }
      }
      target.methods.add(copy);
    }
    return callTo(copy);
  }

  /** Tries each class that implements the method, and leaves any other receiver to the JVM. */
  private MethodInsnNode dispatcher(MethodInsnNode call) throws ReflectiveOperationException {
    MethodNode dispatcher = start("any$" + call.name, taking(call.owner, call.desc));
    if (written.add(dispatcher.name + dispatcher.desc)) {
      for (ClassNode type : family) {
        MethodNode method = declared(type, call);
        // A method that another class could override is not known by the receiver's supertype.
        if (method != null && ((method.access | type.access) & ACC_FINAL) != 0) {
          Label next = new Label();
          dispatcher.visitVarInsn(ALOAD, 0);
          dispatcher.visitTypeInsn(INSTANCEOF, type.name);
          dispatcher.visitJumpInsn(IFEQ, next);
          forward(dispatcher, 0, type.name, call.desc, copy(type, method));
          dispatcher.visitLabel(next);
          dispatcher.visitFrame(F_SAME, 0, null, 0, null);
        }
      }
      forward(dispatcher, 0, call.owner, call.desc, call);
      target.methods.add(dispatcher);
    }
    return callTo(dispatcher);
  }

  /** Passes on the receiver in {@code local} and the arguments after it, and returns the result. */
  static void forward(
      MethodNode from, int local, String receiver, String descriptor, MethodInsnNode call) {
    Code code = new Code().load(Code.OBJECT, local++).add(new TypeInsnNode(CHECKCAST, receiver));
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      code.load(argument, local);
      local += argument.getSize();
    }
    from.instructions.add(
        code.add(call).op(Type.getReturnType(descriptor).getOpcode(IRETURN)).list);
  }

  /** Replaces an instruction that names a private field with code that needs no access to it. */
  private static void unhide(InsnList instructions, FieldInsnNode access)
      throws ReflectiveOperationException {
    Field field = resolve(access);
    if (!Modifier.isPrivate(field.getModifiers())) {
      return;
    }
    boolean isInt = field.getType() == int.class;
    Code code = new Code();
    if (access.getOpcode() == GETSTATIC && Modifier.isFinal(field.getModifiers())) {
      code.add(constant(field));
    } else if (Modifier.isStatic(field.getModifiers())
        || (!isInt && field.getType().isPrimitive())) {
      throw new NoSuchFieldException(field + " cannot be reached");
    } else {
      String kind = isInt ? "Int" : "Reference";
      String value = isInt ? "I" : "O";
      code.add(new LdcInsnNode(Privates.offsetOf(field.getDeclaringClass(), field.getName())));
      code.push(Modifier.isVolatile(field.getModifiers()) ? 1 : 0);
      if (access.getOpcode() != GETFIELD) {
        code.call(PRIVATES, "put" + kind, "(O" + value + "JZ)V");
      } else if (isInt) {
        code.call(PRIVATES, "getInt", "(OJZ)I");
      } else {
        code.call(PRIVATES, "getReference", "(OJZ)O");
        code.add(new TypeInsnNode(CHECKCAST, Type.getInternalName(field.getType())));
      }
    }
    instructions.insert(access, code.list);
    instructions.remove(access);
  }

  /** The JDK's locks keep two kinds of private constant: field offsets, and {@code Unsafe}. */
  private static AbstractInsnNode constant(Field field) throws ReflectiveOperationException {
    if (field.getType().getName().equals("jdk.internal.misc.Unsafe")) {
      String descriptor = "()" + Type.getDescriptor(field.getType());
      return new MethodInsnNode(INVOKESTATIC, PRIVATES, "unsafe", descriptor, false);
    } else if (field.getType() != long.class) {
      throw new NoSuchFieldException(field + " cannot be reached");
    }
    field.setAccessible(true);
    return new LdcInsnNode(field.getLong(null));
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

  private @Nullable ClassNode named(String name) {
    for (ClassNode type : family) {
      if (type.name.equals(name)) {
        return type;
      }
    }
    return null;
  }

  private static @Nullable MethodNode declared(ClassNode type, MethodInsnNode call) {
    for (MethodNode method : type.methods) {
      if (method.name.equals(call.name) && method.desc.equals(call.desc)) {
        return method;
      }
    }
    return null;
  }

  private static MethodNode start(String name, String descriptor) {
    return new MethodNode(ACC_PRIVATE | ACC_STATIC, name, descriptor, null, null);
  }

  private MethodInsnNode callTo(MethodNode method) {
    return new MethodInsnNode(INVOKESTATIC, target.name, method.name, method.desc, false);
  }

  /** The descriptor with {@code receiver} as its first parameter. */
  static String taking(String receiver, String descriptor) {
    return "(L" + receiver + ';' + descriptor.substring(1);
  }
}
