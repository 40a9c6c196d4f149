package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassInfo;
import io.rmrscope.bytecode.Flow;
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
import org.objectweb.asm.tree.MethodNode;

/** Weaves one class. It adds no field and no method, so it suits loaded classes too. */
final class ClassWeaver {
  /** The name and descriptor of each method that was woven as an acquire or release. */
  final Set<String> boundaries = new HashSet<>();

  private final ClassReader reader;
  private final ClassNode type = new ClassNode();
  private final Fields fields;
  private final ShortcutWeaver shortcuts;
  private final boolean exact;

  ClassWeaver(ClassReader reader, Fields fields, ShortcutWeaver shortcuts, boolean exact) {
    this.exact = exact;
    this.shortcuts = shortcuts;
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
  byte[] weave(Boundaries rules, int traits, boolean firstLockClass) {
    for (MethodNode method : type.methods) {
      if (method.instructions.size() > 0 && !ClassInfo.isGenerated(method.name)) {
        weave(method, rules.of(type.name, traits, method), traits, firstLockClass);
      }
    }
    return bytes();
  }

  /** Weaves an uncounted class. Only the library's condition needs it, for its signals. */
  byte @Nullable [] weaveUncounted() {
    if (!type.name.equals(WaitWeaver.LIBRARY_CONDITION)) {
      return null;
    }
    for (MethodNode method : type.methods) {
      WaitWeaver waits = new WaitWeaver(type.name, method, Boundaries.NONE);
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        waits.weave(instruction);
      }
      method.maxStack += Code.MAX_STACK;
    }
    return bytes();
  }

  private byte[] bytes() {
    ClassWriter writer = new ClassWriter(reader, 0);
    type.accept(writer);
    return writer.toByteArray();
  }

  private void weave(MethodNode method, int op, int traits, boolean firstLockClass) {
    if (!exact && walksQueue(method)) {
      method.instructions.insert(new Code().access("unresolved", "()V").list);
      return;
    }
    boolean shortcut = shortcuts.weave(type, method);
    Flow flow = needsSources(method) ? new Flow(type.name, method) : new Flow(method);
    if (op != Boundaries.NONE) {
      if (!shortcut) {
        new BoundaryWeaver(type, method, op).weave(Boundaries.namesProcess(traits, method));
      }
      if (Op.kind(op) != Op.AWAIT) {
        boundaries.add(method.name + method.desc);
      }
    }
    boolean makesConditions =
        (traits & Traits.LOCK) != 0
            && (method.access & Opcodes.ACC_STATIC) == 0
            && !JdkClasses.contains(type.name)
            && !type.name.startsWith(LockCode.LIBRARY);
    AccessWeaver accesses = new AccessWeaver(method, flow, fields);
    HookWeaver hooks = new HookWeaver(type, method, flow, firstLockClass, makesConditions);
    WaitWeaver waits = new WaitWeaver(type.name, method, op);
    for (int index = 0; index < flow.size(); index++) {
      if (flow.isReachable(index) && flow.instruction(index).getOpcode() >= 0) {
        accesses.weave(index);
        hooks.weave(index);
        waits.weave(flow.instruction(index));
      }
    }
    // Not left to ASM, which goes by the stack map frames. JDK 17 drops those from the classes that
    // it does not verify, and a stack that then comes out too small crashes the JVM.
    method.maxStack += Code.MAX_STACK;
    method.maxLocals += accesses.scratchSize();
    if ((type.version & 0xffff) < Opcodes.V1_5) {
      Code.replaceClassConstants(method.instructions);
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
   * The JDK's locks are woven before main, and use no array or atomic whose source would matter.
   */
  private boolean needsSources(MethodNode method) {
    return !type.name.startsWith(LockCode.JDK_LOCKS) || method.name.equals("<init>");
  }
}
