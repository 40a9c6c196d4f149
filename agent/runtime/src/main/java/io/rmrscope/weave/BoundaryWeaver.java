package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DOUBLE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INTEGER;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LCONST_1;
import static org.objectweb.asm.Opcodes.LONG;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.TOP;
import static org.objectweb.asm.Opcodes.V1_6;

import io.rmrscope.probe.Op;
import io.rmrscope.text.JdkClasses;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Wraps one acquire or release method:
 *
 * <pre>
 * Object lock = this;
 * int token = Probe.acquiring(lock, op);
 * try { ...; Probe.returned(result, lock, op, token); return result; }
 * catch (Throwable t) { Probe.threw(lock, op, token); throw t; }
 * </pre>
 */
final class BoundaryWeaver {
  private final ClassNode type;
  private final MethodNode method;
  private final int op;
  private final int lock;
  private final int token;

  BoundaryWeaver(ClassNode type, MethodNode method, int op) {
    this.type = type;
    this.method = method;
    this.op = op;
    lock = method.maxLocals;
    token = lock + 1;
  }

  void weave(boolean namesProcess) {
    boolean jdkCondition = JdkClasses.contains(type.name) && Op.kind(op) == Op.SUSPEND;
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof FrameNode frame) {
        frame.local = withOwnLocals(frame.local);
      } else if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
        method.instructions.insertBefore(instruction, returned().list);
      } else if (jdkCondition
          && instruction instanceof MethodInsnNode call
          && call.name.equals("release")) {
        // Joining the condition's queue comes first, and is part of the critical section.
        method.instructions.insertBefore(call, enter(new Code()).list);
      } else if (Op.kind(op) == Op.QUEUE && WaitWeaver.isPark(instruction)) {
        Code blocked = pushCall(new Code()).waits("blocked", "(OII)V");
        method.instructions.insertBefore(instruction, blocked.list);
      }
    }
    LabelNode start = new LabelNode();
    Code prologue = pushLock(jdkCondition || isAnonymousPartOfPool()).store(Code.OBJECT, lock);
    (jdkCondition ? prologue.push(0).store(Type.INT_TYPE, token) : enter(prologue)).add(start);
    if (namesProcess) {
      prologue.load(Code.OBJECT, lock).load(Type.INT_TYPE, 1).access("actAs", "(OI)V");
    }
    method.instructions.insert(prologue.list);
    catchAll(start);
    method.maxLocals += 2;
  }

  private Code pushLock(boolean enclosingInstance) {
    if ((method.access & ACC_STATIC) != 0) {
      return new Code().pushClass(type.name);
    }
    Code code = new Code().load(Code.OBJECT, 0);
    String outer = "L" + type.name.substring(0, Math.max(0, type.name.lastIndexOf('$'))) + ";";
    return enclosingInstance
        ? code.add(new FieldInsnNode(GETFIELD, type.name, "this$0", outer))
        : code;
  }

  /** Such as the future that a pool hands out for each request. */
  private boolean isAnonymousPartOfPool() {
    return (op & Op.POOL) != 0 && PoolMethods.isAnonymousPart(type);
  }

  private Code enter(Code code) {
    if ((op & Op.PERMITS) != 0) {
      return code.push(0).store(Type.INT_TYPE, token);
    }
    code.load(Code.OBJECT, lock);
    boolean foreign = (op & Op.FOREIGN) != 0;
    if ((op & Op.POOL) != 0) {
      code.push(op).holders("enteringPool", "(OI)I");
    } else if (Op.kind(op) == Op.QUEUE && (op & Op.STAMPED) != 0) {
      code.push(op).waits("queueingStamped", "(OI)I");
    } else if (Op.kind(op) == Op.QUEUE) {
      // The arguments begin with the node, an int or a long, and whether the access is shared.
      int shared = 2 + Type.getArgumentTypes(method.desc)[1].getSize();
      code.load(Code.OBJECT, 1).load(Type.INT_TYPE, shared).waits("queueing", "(OOZ)I");
    } else if (Op.kind(op) == Op.ACQUIRE) {
      code.push(op).probe(foreign ? "acquiringForeign" : "acquiring", "(OI)I");
    } else {
      code.push(op);
      if ((op & Op.STAMPED) != 0 && method.desc.startsWith("(J)")) {
        code.load(Type.LONG_TYPE, 1);
      } else {
        code.op(LCONST_0);
      }
      String plain = Op.kind(op) == Op.RELEASE ? "releasing" : "enter";
      code.probe(foreign ? "enterForeign" : plain, "(OIJ)I");
    }
    return code.store(Type.INT_TYPE, token);
  }

  /** [result] to [result], after reporting it as a long that is 0 for failure. */
  private Code returned() {
    Code code = new Code();
    if ((op & Op.PERMITS) != 0) {
      // [succeeded] -> [succeeded, succeeded * (permits + 1)]
      code.op(method.desc.endsWith(")Z") ? DUP : ICONST_1);
      (method.desc.startsWith("(I") ? code.load(Type.INT_TYPE, 1) : code.op(ICONST_1))
          .op(ICONST_1)
          .op(IADD)
          .op(IMUL)
          .op(I2L);
    } else if ((op & Op.POOL) != 0 && Op.kind(op) == Op.RELEASE) {
      code.op(LCONST_1);
    } else if ((op & Op.POOL) != 0 && method.desc.endsWith(";")) {
      code.op(DUP).holders("resultOf", "(O)J");
    } else if (method.desc.endsWith(")Z")
        || (method.desc.endsWith(")I") && Op.kind(op) == Op.QUEUE)) {
      code.op(DUP).op(I2L);
    } else if (method.desc.endsWith(")J") && (op & Op.STAMPED) != 0) {
      code.op(DUP2);
    } else {
      code.op(LCONST_1);
    }
    return pushCall(code).probe("returned", "(JOII)V");
  }

  /** Added last, so that the method's own handlers come first. */
  private void catchAll(LabelNode start) {
    LabelNode handler = new LabelNode();
    Code code = new Code().add(handler);
    if ((type.version & 0xffff) >= V1_6) {
      Object[] locals = withOwnLocals(List.of()).toArray();
      code.add(
          new FrameNode(F_NEW, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    }
    method.instructions.add(pushCall(code).probe("threw", "(OII)V").op(ATHROW).list);
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  private Code pushCall(Code code) {
    return code.load(Code.OBJECT, lock).push(op).load(Type.INT_TYPE, token);
  }

  private List<Object> withOwnLocals(List<Object> locals) {
    List<Object> all = new ArrayList<>(locals);
    int slots = 0;
    for (Object local : locals) {
      slots += LONG.equals(local) || DOUBLE.equals(local) ? 2 : 1;
    }
    for (; slots < lock; slots++) {
      all.add(TOP);
    }
    all.add(Code.OBJECT.getInternalName());
    all.add(INTEGER);
    return all;
  }
}
