package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassInfo;
import io.rmrscope.bytecode.Flow;
import io.rmrscope.config.Mode;
import io.rmrscope.probe.Op;
import io.rmrscope.text.JdkClasses;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Weaves one class. It adds no field and no method, so it suits loaded classes too. */
final class ClassWeaver {
  /** The name and descriptor of each method that was woven as an acquire or release. */
  final Set<String> boundaries = new HashSet<>();

  private final ClassReader reader;
  private final ClassNode type = new ClassNode();
  private final Fields fields;

  ClassWeaver(ClassReader reader, Fields fields) {
    this.reader = reader;
    this.fields = fields;
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    fields.declare(fields.classes.add(type));
  }

  ClassNode type() {
    return type;
  }

  boolean isUncounted() {
    return ClassInfo.isMarked(type.visibleAnnotations, "Uncounted");
  }

  /** {@code firstLockClass} says that the class is a lock and its superclass is not. */
  void weaveMethods(Form form, Boundaries rules, int traits, boolean firstLockClass) {
    for (MethodNode method : type.methods) {
      if (method.instructions.size() > 0 && !ClassInfo.isGenerated(method.name)) {
        weave(form, method, rules.of(type.name, traits, method), traits, firstLockClass);
      }
    }
  }

  /** Weaves an uncounted class. Only the library's conditions need it, for their signals. */
  byte @Nullable [] weaveUncounted() {
    if (!type.name.startsWith(LockCode.LIBRARY) || !type.name.endsWith("Condition")) {
      return null;
    }
    for (MethodNode method : type.methods) {
      weaveWaits(method, Boundaries.NONE);
      method.maxStack += Code.MAX_STACK;
    }
    return bytes();
  }

  byte[] bytes() {
    ClassWriter writer = new ClassWriter(reader, 0);
    type.accept(writer);
    return writer.toByteArray();
  }

  private void weave(Form form, MethodNode method, int op, int traits, boolean firstLockClass) {
    ReservedStack.narrow(type.name, method);
    if (op != Boundaries.NONE && Op.kind(op) != Op.AWAIT) {
      boundaries.add(method.name + method.desc);
    }
    TracedCopies copies = form.copies();
    MethodInsnNode copy = copies == null ? null : copies.ofEntry(type.name, method, op);
    if (copy != null) {
      weaveWaits(method, op);
      if ((op & Op.OWNERLESS) != 0) {
        new BoundaryWeaver(type, method, op | Op.UNTRACED).weave(false);
      }
      ForkWeaver.weave(type.name, method, op, copy);
    } else if (copies != null && op == Boundaries.NONE && copies.isOnFastPath(type.name, method)) {
      weaveWaits(method, op);
    } else if (form.mode() == Mode.SAMPLED && walksQueue(method)) {
      method.instructions.insert(new Code().access("unresolved", "()V").list);
    } else {
      weaveInPlace(form, method, op, traits, firstLockClass);
    }
    // Not left to ASM, which goes by the stack map frames. JDK 17 drops those from the classes that
    // it does not verify, and a stack that then comes out too small crashes the JVM.
    method.maxStack += Code.MAX_STACK;
    if ((type.version & 0xffff) < Opcodes.V1_5) {
      Code.replaceClassConstants(method.instructions);
    }
  }

  private void weaveWaits(MethodNode method, int op) {
    WaitWeaver waits = new WaitWeaver(type.name, method, op);
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode) {
        waits.weave(instruction);
      }
    }
  }

  private void weaveInPlace(
      Form form, MethodNode method, int op, int traits, boolean firstLockClass) {
    boolean traces = form.mode() != Mode.CONTENTION;
    Flow flow = needsSources(method) ? new Flow(type.name, method) : new Flow(method);
    int woven = traces ? op : Boundaries.forWaitsAlone(op);
    if (woven != Boundaries.NONE) {
      new BoundaryWeaver(type, method, woven)
          .weave(traces && Boundaries.namesProcess(traits, method));
    }
    boolean makesConditions =
        (traits & Traits.LOCK) != 0
            && (method.access & Opcodes.ACC_STATIC) == 0
            && !JdkClasses.contains(type.name)
            && !type.name.startsWith(LockCode.LIBRARY);
    AccessWeaver accesses = new AccessWeaver(method, flow, fields);
    HookWeaver hooks = new HookWeaver(type, method, flow, firstLockClass, makesConditions, traces);
    WaitWeaver waits = new WaitWeaver(type.name, method, op);
    for (int index = 0; index < flow.size(); index++) {
      if (flow.isReachable(index) && mayNeedProbe(flow.instruction(index).getOpcode())) {
        if (traces) {
          accesses.weave(index);
        }
        hooks.weave(index);
        waits.weave(flow.instruction(index));
      }
    }
    method.maxLocals += accesses.scratchSize();
    if (form.copies() != null) {
      callCopies(method, form.copies());
    }
  }

  /**
   * Passing over the rest here keeps the weavers too cold for the JIT compiler, which would spend
   * half a second of the application's start on them.
   */
  private static boolean mayNeedProbe(int opcode) {
    return isArrayAccess(opcode)
        || (opcode >= Opcodes.ARETURN && opcode <= Opcodes.ANEWARRAY)
        || opcode == Opcodes.MULTIANEWARRAY;
  }

  private void callCopies(MethodNode method, TracedCopies copies) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        MethodInsnNode copy = copies.redirect(call, fields.classes);
        if (copy != null) {
          method.instructions.set(call, copy);
        }
      }
    }
  }

  /**
   * After each timeout the JDK walks the lock's whole queue. Even idle probes would slow a crowd's
   * timeouts several times over, so only exact mode has them there.
   */
  private boolean walksQueue(MethodNode method) {
    return type.name.startsWith(LockCode.JDK_LOCKS) && method.name.equals("cleanQueue");
  }

  /**
   * Whether it matters where an operand came from, which is slow to find out. The JDK's locks use
   * no array or atomic, and a lock of the application's may have many methods that use neither.
   */
  private boolean needsSources(MethodNode method) {
    if (method.name.equals("<init>") || type.name.startsWith(LockCode.JDK_LOCKS)) {
      return method.name.equals("<init>");
    }
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call
          ? usesSource(call)
          : isArrayAccess(instruction.getOpcode())) {
        return true;
      }
    }
    return false;
  }

  private boolean usesSource(MethodInsnNode call) {
    return call.name.equals("<init>")
        ? !JdkClasses.contains(call.owner) || call.owner.startsWith(MemoryCall.ATOMICS)
        : MemoryCall.of(call.owner, call.name, call.desc, fields.classes) != null;
  }

  private static boolean isArrayAccess(int opcode) {
    return (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
        || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
  }
}
