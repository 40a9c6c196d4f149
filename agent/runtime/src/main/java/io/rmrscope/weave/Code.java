package io.rmrscope.weave;

import io.rmrscope.probe.AccessProbes;
import io.rmrscope.probe.HolderProbes;
import io.rmrscope.probe.LockProbes;
import io.rmrscope.probe.WaitProbes;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A short run of instructions to insert. Whoever adds a branch adds its frame. */
final class Code {
  static final Type OBJECT = Type.getObjectType("java/lang/Object");

  /** The most stack that inserted code uses: a result, a lock, an op and a token. */
  static final int MAX_STACK = 5;

  private static final String PROBE = Type.getInternalName(LockProbes.class);
  private static final String WAITS = Type.getInternalName(WaitProbes.class);
  private static final String HOLDERS = Type.getInternalName(HolderProbes.class);
  private static final String ACCESS = Type.getInternalName(AccessProbes.class);

  final InsnList list = new InsnList();

  Code add(AbstractInsnNode instruction) {
    list.add(instruction);
    return this;
  }

  Code op(int opcode) {
    return add(new InsnNode(opcode));
  }

  Code push(int value) {
    if (value >= -1 && value <= 5) {
      return op(Opcodes.ICONST_0 + value);
    }
    return add(
        value == (short) value ? new IntInsnNode(Opcodes.SIPUSH, value) : new LdcInsnNode(value));
  }

  Code pushClass(String internalName) {
    return add(new LdcInsnNode(Type.getObjectType(internalName)));
  }

  /** For class files from before Java 5, which cannot hold a class constant. */
  static void replaceClassConstants(InsnList instructions) {
    for (AbstractInsnNode instruction : instructions.toArray()) {
      if (instruction instanceof LdcInsnNode constant && constant.cst instanceof Type type) {
        constant.cst = type.getClassName();
        instructions.insert(
            constant,
            new MethodInsnNode(
                Opcodes.INVOKESTATIC,
                "java/lang/Class",
                "forName",
                "(Ljava/lang/String;)Ljava/lang/Class;",
                false));
      }
    }
  }

  Code load(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), local));
  }

  Code store(Type type, int local) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), local));
  }

  /** [receiver] -> passes on the method's own arguments to {@code call}, and returns its result. */
  Code forward(String descriptor, AbstractInsnNode call) {
    int local = 1;
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      load(argument, local);
      local += argument.getSize();
    }
    return add(call).op(Type.getReturnType(descriptor).getOpcode(Opcodes.IRETURN));
  }

  /**
   * The locals of a frame at the start of an instance method. No lock's takes a float or double.
   */
  static Object[] localsAtEntry(String owner, String descriptor) {
    List<Object> locals = new ArrayList<>(List.of(owner));
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      if (argument.getSort() >= Type.ARRAY) {
        locals.add(argument.getInternalName());
      } else {
        locals.add(argument.getSort() == Type.LONG ? Opcodes.LONG : Opcodes.INTEGER);
      }
    }
    return locals.toArray();
  }

  /** Calls a method of {@link LockProbes}. In {@code descriptor}, {@code O} stands for Object. */
  Code probe(String name, String descriptor) {
    return call(PROBE, name, descriptor);
  }

  /** Calls a method of {@link AccessProbes}, likewise. */
  Code access(String name, String descriptor) {
    return call(ACCESS, name, descriptor);
  }

  /** Calls a method of {@link WaitProbes}, likewise. */
  Code waits(String name, String descriptor) {
    return call(WAITS, name, descriptor);
  }

  /** Calls a method of {@link HolderProbes}, likewise. */
  Code holders(String name, String descriptor) {
    return call(HOLDERS, name, descriptor);
  }

  /** Calls any static method, likewise. */
  Code call(String owner, String name, String descriptor) {
    return add(
        new MethodInsnNode(
            Opcodes.INVOKESTATIC,
            owner,
            name,
            descriptor.replace("O", OBJECT.getDescriptor()),
            false));
  }
}
