package io.rmrscope.naming;

import io.rmrscope.bytecode.MethodCode;
import io.rmrscope.bytecode.Source;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The call that a stack frame is in. */
record CallSite(MethodCode code, int index) {
  /** Null if the method does not show the call. */
  static @Nullable CallSite of(FrameCode frame, int line, CallFrame callee) {
    int index = find(frame.code().method(), frame.atOffset(), line, callee);
    return index < 0 ? null : new CallSite(frame.code(), index);
  }

  /**
   * The frame's offset is that of the running code, which an agent may have changed, so it decides
   * only among the calls on the frame's line. A hidden frame can stand between call and callee.
   */
  private static int find(MethodNode method, int atOffset, int frameLine, CallFrame callee) {
    int best = -1;
    int bestScore = 0;
    int line = -1;
    boolean offsetPassed = false;
    for (int i = 0; i < method.instructions.size(); i++) {
      AbstractInsnNode instruction = method.instructions.get(i);
      boolean isAtOffset =
          !offsetPassed && atOffset >= 0 && i >= atOffset && instruction.getOpcode() >= 0;
      offsetPassed |= isAtOffset;
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
      } else if (instruction instanceof MethodInsnNode call
          && (line == frameLine || frameLine < 0)) {
        boolean named = call.name.equals(callee.method());
        boolean owned = named && call.owner.equals(callee.className().replace('.', '/'));
        boolean otherConstructor = named && !owned && call.name.equals("<init>");
        int score = (named && !otherConstructor ? 4 : 0) + (isAtOffset ? 2 : 0) + (owned ? 1 : 0);
        if (score > bestScore) {
          best = i;
          bestScore = score;
        }
      }
    }
    return best;
  }

  MethodInsnNode call() {
    return (MethodInsnNode) code.flow().instruction(index);
  }

  /** Null for a static call. */
  @Nullable Source receiver() {
    return call().getOpcode() == Opcodes.INVOKESTATIC ? null : code.flow().receiver(index);
  }

  /** False where a lambda or reflection stands in between, and so may change the arguments. */
  boolean callsDirectly(MethodCode callee) {
    return call().name.equals(callee.method().name) && call().desc.equals(callee.method().desc);
  }

  boolean isReflective() {
    return CallFrame.isPlumbing(call().owner.replace('/', '.'));
  }
}
