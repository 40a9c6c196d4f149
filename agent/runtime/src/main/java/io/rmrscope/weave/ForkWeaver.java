package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.NOP;

import io.rmrscope.probe.Fork;
import io.rmrscope.probe.Op;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Begins a method with {@code if (Fork.acquiring(this, op)) return copy(this, arguments);}. */
final class ForkWeaver {
  private static final String FORK = Type.getInternalName(Fork.class);

  private ForkWeaver() {}

  static void weave(String owner, MethodNode method, int op, MethodInsnNode copy) {
    Code code = new Code();
    if (op == Boundaries.NONE || (op & Op.PERMITS) != 0) {
      code.call(FORK, "calling", "()Z");
    } else if (Op.kind(op) == Op.ACQUIRE) {
      code.load(Code.OBJECT, 0).push(op).call(FORK, "acquiring", "(OI)Z");
    } else {
      code.load(Code.OBJECT, 0).call(FORK, "releasing", "(O)Z");
    }
    LabelNode untraced = new LabelNode();
    Object[] locals = Code.localsAtEntry(owner, method.desc);
    code.add(new JumpInsnNode(IFEQ, untraced)).load(Code.OBJECT, 0).forward(method.desc, copy);
    // The method's first instruction may have a frame of its own.
    code.add(untraced).add(new FrameNode(F_NEW, locals.length, locals, 0, null)).op(NOP);
    method.instructions.insert(code.list);
  }
}
