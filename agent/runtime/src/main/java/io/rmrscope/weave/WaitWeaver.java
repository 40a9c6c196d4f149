package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.DUP;

import io.rmrscope.probe.Op;
import io.rmrscope.probe.WaitProbes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Weaves the {@link WaitProbes} around the calls by which one method waits, or wakes a thread. */
final class WaitWeaver {
  private static final String LIBRARY_CONDITION = LockCode.LIBRARY + "LockCondition";

  static final String LOCK_SUPPORT = LockCode.JDK_LOCKS + "LockSupport";

  private final MethodNode method;
  private final boolean inJdk;
  private final boolean isCondition;

  /** Whether nothing but its calls shows that the code waits. The library says so itself. */
  private final boolean isUnknown;

  /** Whether a park in this method can be part of an acquire. */
  private final boolean parksForLock;

  WaitWeaver(String owner, MethodNode method, int op) {
    this.method = method;
    inJdk = owner.startsWith(LockCode.JDK_LOCKS);
    isCondition = owner.equals(LIBRARY_CONDITION);
    isUnknown = !inJdk && !owner.startsWith(LockCode.LIBRARY);
    parksForLock = !inJdk || Op.kind(op) == Op.QUEUE;
  }

  static boolean isPark(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && call.owner.equals(LOCK_SUPPORT)
        && call.name.startsWith("park");
  }

  void weave(AbstractInsnNode instruction) {
    if (!(instruction instanceof MethodInsnNode call)) {
      return;
    }
    Code before = new Code();
    if (declaresWait(call) || (isUnknown && (isPark(call) || pauses(call)))) {
      before.waits("waiting", "()V");
    }
    if (isPark(call) && parksForLock) {
      before.waits("parking", "()V");
      method.instructions.insert(call, new Code().waits("parked", "()V").list);
    } else if (call.owner.equals(LOCK_SUPPORT) && call.name.equals("unpark")) {
      if (isCondition) {
        before.op(DUP).waits("signallingThread", "(Ljava/lang/Thread;)V");
      }
      before.op(DUP).waits("waking", "(Ljava/lang/Thread;)V");
    } else if (call.owner.equals(HookWeaver.ACCOUNTING) && call.name.equals("signalling")) {
      before.op(DUP).waits("signallingThread", "(Ljava/lang/Thread;)V");
    } else if (inJdk && method.name.equals("doSignal") && call.name.equals("enqueue")) {
      before.op(DUP).waits("signalling", "(O)V");
    }
    method.instructions.insertBefore(call, before.list);
  }

  private static boolean declaresWait(MethodInsnNode call) {
    return call.owner.equals(HookWeaver.ACCOUNTING) && call.name.equals("waiting");
  }

  private static boolean pauses(MethodInsnNode call) {
    return switch (call.name) {
      case "onSpinWait", "yield" -> call.owner.equals("java/lang/Thread");
      case "sleep" ->
          call.owner.equals("java/lang/Thread")
              || call.owner.equals("java/util/concurrent/TimeUnit");
      default -> isObjectWait(call);
    };
  }

  static boolean isObjectWait(MethodInsnNode call) {
    return call.name.equals("wait")
        && (call.desc.equals("()V") || call.desc.equals("(J)V") || call.desc.equals("(JI)V"));
  }
}
