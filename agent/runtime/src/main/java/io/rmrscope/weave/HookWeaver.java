package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.RETURN;

import io.rmrscope.bytecode.Flow;
import io.rmrscope.bytecode.Source;
import io.rmrscope.text.JdkClasses;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;

/** Weaves the probes that are no accesses: births of objects, and what a lock declares. */
final class HookWeaver {
  static final String ACCOUNTING = LockCode.LIBRARY + "Accounting";

  private final ClassNode type;
  private final MethodNode method;
  private final Flow flow;
  private final boolean firstLockClass;
  private final boolean makesConditions;
  private final boolean traces;

  /**
   * @param firstLockClass whether the class is a lock and its superclass is not
   * @param makesConditions whether the conditions that it returns may be of its own making
   * @param traces false to leave out the probes that serve only the models
   */
  HookWeaver(
      ClassNode type,
      MethodNode method,
      Flow flow,
      boolean firstLockClass,
      boolean makesConditions,
      boolean traces) {
    this.traces = traces;
    this.type = type;
    this.method = method;
    this.flow = flow;
    this.firstLockClass = firstLockClass;
    this.makesConditions = makesConditions;
  }

  void weave(int index) {
    AbstractInsnNode instruction = flow.instruction(index);
    int opcode = instruction.getOpcode();
    if (opcode == NEWARRAY || opcode == ANEWARRAY) {
      allocated(instruction, 0);
    } else if (instruction instanceof MultiANewArrayInsnNode array) {
      allocated(instruction, array.dims - 1);
    } else if (opcode == ARETURN && makesConditions && method.name.equals("newCondition")) {
      Code hook = new Code().op(DUP).load(Code.OBJECT, 0).probe("conditionMade", "(OO)V");
      method.instructions.insertBefore(instruction, hook.list);
    } else if (opcode == RETURN
        && firstLockClass
        && hasOwnSynchronizer()
        && method.name.equals("<init>")) {
      method.instructions.insertBefore(instruction, made(new Code()).list);
    } else if (instruction instanceof MethodInsnNode call) {
      if (call.name.equals("<init>")) {
        constructed(index, call);
      } else if (traces && call.owner.equals(ACCOUNTING)) {
        declaration(call);
      } else if (makesArray(call)) {
        allocated(call, 0);
      }
    }
  }

  private void constructed(int index, MethodInsnNode call) {
    Source object = flow.receiver(index);
    if (object.isThis()) {
      if (!call.owner.equals(type.name)) {
        superCalled(call);
      }
      return;
    }
    int arguments = Type.getArgumentCount(call.desc);
    boolean leftOnStack = flow.operand(index, arguments + 1).producers.equals(object.producers);
    // Nested classes are lock code, and report their own birth.
    boolean nested = call.owner.startsWith(type.name + "$");
    if (leftOnStack
        && !nested
        && (!JdkClasses.contains(call.owner) || call.owner.startsWith(MemoryCall.ATOMICS))) {
      allocated(call, 0);
    }
  }

  /** The first point at which a constructor may show its object to anyone. */
  private void superCalled(MethodInsnNode call) {
    Code hook = new Code();
    if (!JdkClasses.contains(call.owner)) {
      method.instructions.insert(new Code().probe("constructing", "()V").list);
    }
    if (traces && addsVariables(call.owner)) {
      hook.load(Code.OBJECT, 0).push(0).push(site()).access("allocated", "(OII)V");
    }
    if (firstLockClass && !hasOwnSynchronizer()) {
      made(hook);
    }
    method.instructions.insert(call, hook.list);
  }

  private Code made(Code code) {
    return code.load(Code.OBJECT, 0).push(site()).probe("made", "(OI)V");
  }

  /** Such a lock is reported at its constructor's end, when it has its synchronizer. */
  private boolean hasOwnSynchronizer() {
    return type.name.startsWith(LockCode.JDK_LOCKS)
        || type.name.equals(LockCode.SEMAPHORE)
        || type.name.startsWith(LockCode.BRAVO_SIDES);
  }

  /** Whether the object has variables, and no constructor of the JDK's has reported it already. */
  private boolean addsVariables(String superclass) {
    if (superclass.startsWith(LockCode.JDK_LOCKS + "Abstract")) {
      return false;
    }
    for (FieldNode field : type.fields) {
      if ((field.access & (ACC_FINAL | ACC_STATIC)) == 0) {
        return true;
      }
    }
    return superclass.startsWith(MemoryCall.ATOMICS);
  }

  /** The call stays, for any other tool that looks for it. It is empty. */
  private void declaration(MethodInsnNode call) {
    Code hook = new Code();
    switch (call.name) {
      case "actAs" -> hook.op(DUP2).access("actAs", "(OI)V");
      case "bypassed" -> hook.access("bypassed", "()V");
      default -> {}
    }
    method.instructions.insertBefore(call, hook.list);
  }

  private static boolean makesArray(MethodInsnNode call) {
    return (call.owner.startsWith("[") && call.name.equals("clone"))
        || (call.owner.equals("java/util/Arrays") && call.name.startsWith("copyOf"))
        || (call.owner.equals("java/lang/reflect/Array") && call.name.equals("newInstance"));
  }

  /** [object] -> [object] */
  private void allocated(AbstractInsnNode instruction, int depth) {
    if (traces) {
      Code hook = new Code().op(DUP).push(depth).push(site()).access("allocated", "(OII)V");
      method.instructions.insert(instruction, hook.list);
    }
  }

  private int site() {
    return (type.name.hashCode() * 31 + method.name.hashCode()) & Short.MAX_VALUE;
  }
}
