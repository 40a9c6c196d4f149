package io.rmrscope.naming;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.Flow;
import io.rmrscope.bytecode.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The call that a stack frame is in, found in its class file, and where its objects are kept. */
final class CallSite {
  private final ClassFiles classes;
  private final MethodNode method;
  private final Flow flow;
  private final int index;
  private final MethodInsnNode call;

  private CallSite(ClassFiles classes, MethodNode method, Flow flow, int index) {
    this.classes = classes;
    this.method = method;
    this.flow = flow;
    this.index = index;
    call = (MethodInsnNode) flow.instruction(index);
  }

  /** Null if the class file is not to be had, or does not show the call. */
  static @Nullable CallSite of(CallFrame frame, CallFrame callee) {
    Class<?> type = frame.type();
    if (type == null) {
      return null;
    }
    ClassFiles classes = new ClassFiles(type);
    String owner = frame.className().replace('.', '/');
    byte[] file = classes.bytes(owner);
    if (file == null) {
      return null;
    }
    MethodReader reader = new MethodReader(file, frame);
    MethodNode method = reader.read();
    int index = method == null ? -1 : find(method, reader.atOffset, frame.line(), callee);
    return method == null || index < 0
        ? null
        : new CallSite(classes, method, new Flow(owner, method), index);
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

  /** The field that the call's receiver was read from. */
  @Nullable String receiverField() {
    return call.getOpcode() == Opcodes.INVOKESTATIC ? null : fieldOf(flow.receiver(index));
  }

  boolean receiverIsThis() {
    return call.getOpcode() != Opcodes.INVOKESTATIC && flow.receiver(index).isThis();
  }

  /** The field that the call's result, or the object that it constructs, is stored in. */
  @Nullable String resultField() {
    return fieldHolding(result(), new HashSet<>());
  }

  /** Whether the method hands the result to its caller, as a factory or as a constructor. */
  boolean passesResultUp() {
    if (call.name.equals("<init>") && receiverIsThis()) {
      return true;
    }
    return isReturned(result(), new HashSet<>());
  }

  /**
   * The local variable that the result is stored in, if the class was compiled with their names.
   */
  @Nullable String resultLocal() {
    for (int i = 0; i < flow.size(); i++) {
      if (flow.instruction(i) instanceof VarInsnNode store
          && store.getOpcode() == Opcodes.ASTORE
          && is(flow.operand(i, 0), result())) {
        for (LocalVariableNode local :
            method.localVariables == null ? List.<LocalVariableNode>of() : method.localVariables) {
          if (local.index == store.var && method.instructions.indexOf(local.end) > i) {
            return local.name;
          }
        }
      }
    }
    return null;
  }

  private Set<AbstractInsnNode> result() {
    return resultOf(index);
  }

  private Set<AbstractInsnNode> resultOf(int callIndex) {
    MethodInsnNode made = (MethodInsnNode) flow.instruction(callIndex);
    return made.name.equals("<init>") ? flow.receiver(callIndex).producers : Set.of(made);
  }

  private @Nullable String fieldHolding(Set<AbstractInsnNode> value, Set<AbstractInsnNode> seen) {
    if (!seen.addAll(value)) {
      return null;
    }
    for (int i = 0; i < flow.size(); i++) {
      if (flow.instruction(i) instanceof FieldInsnNode store
          && (store.getOpcode() == Opcodes.PUTFIELD || store.getOpcode() == Opcodes.PUTSTATIC)
          && is(flow.operand(i, 0), value)) {
        return classes.fieldName(store.owner, store.name);
      }
    }
    for (int i = 0; i < flow.size(); i++) {
      Source container = containerTaking(i, value);
      String field = container == null ? null : fieldOf(container);
      if (container != null && field == null) {
        field = fieldHolding(container.producers, seen);
      }
      if (field != null) {
        return field.endsWith("[]") ? field : field + "[]";
      }
      field = wraps(i, value) ? fieldHolding(resultOf(i), seen) : null;
      if (field != null) {
        return field;
      }
    }
    return null;
  }

  private boolean isReturned(Set<AbstractInsnNode> value, Set<AbstractInsnNode> seen) {
    if (!seen.addAll(value)) {
      return false;
    }
    for (int i = 0; i < flow.size(); i++) {
      Source container = containerTaking(i, value);
      if ((flow.instruction(i).getOpcode() == Opcodes.ARETURN && is(flow.operand(i, 0), value))
          || (container != null && isReturned(container.producers, seen))
          || (wraps(i, value) && isReturned(resultOf(i), seen))) {
        return true;
      }
    }
    return false;
  }

  /** The array or JDK collection that instruction {@code i} puts the value in. */
  private @Nullable Source containerTaking(int i, Set<AbstractInsnNode> value) {
    AbstractInsnNode instruction = flow.instruction(i);
    if (instruction.getOpcode() == Opcodes.AASTORE && is(flow.operand(i, 0), value)) {
      return flow.operand(i, 2);
    }
    boolean instanceCall =
        instruction.getOpcode() == Opcodes.INVOKEVIRTUAL
            || instruction.getOpcode() == Opcodes.INVOKEINTERFACE;
    return instanceCall && passedToJdk(i, value) ? flow.receiver(i) : null;
  }

  /** Whether instruction {@code i} gives a view of the value, or a JDK object made around it. */
  private boolean wraps(int i, Set<AbstractInsnNode> value) {
    if (flow.instruction(i) instanceof MethodInsnNode view
        && Flow.VIEWS.contains(view.name)
        && is(flow.operand(i, 0), value)) {
      return true;
    }
    int opcode = flow.instruction(i).getOpcode();
    return (opcode == Opcodes.INVOKESPECIAL || opcode == Opcodes.INVOKESTATIC)
        && passedToJdk(i, value);
  }

  private boolean passedToJdk(int i, Set<AbstractInsnNode> value) {
    MethodInsnNode taker = (MethodInsnNode) flow.instruction(i);
    for (int below = 0; below < Type.getArgumentCount(taker.desc); below++) {
      if (taker.owner.startsWith("java/util/") && is(flow.operand(i, below), value)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable String fieldOf(Source source) {
    FieldInsnNode field = source.field();
    return field == null
        ? null
        : classes.fieldName(field.owner, field.name) + (source.depth > 0 ? "[]" : "");
  }

  private static boolean is(Source source, Set<AbstractInsnNode> value) {
    return source.depth == 0 && source.producers.stream().anyMatch(value::contains);
  }

  /** Reads the frame's method, and notes where in it the frame's bytecode offset falls. */
  private static final class MethodReader extends ClassReader {
    private final CallFrame frame;
    private @Nullable MethodNode method;
    private int atOffset = -1;

    MethodReader(byte[] file, CallFrame frame) {
      super(file);
      this.frame = frame;
    }

    /** A dump has no descriptors, so there the line picks among methods of one name. */
    @Nullable MethodNode read() {
      List<MethodNode> overloads = new ArrayList<>();
      accept(
          new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
              if (!name.equals(frame.method())
                  || (frame.descriptor() != null && !descriptor.equals(frame.descriptor()))) {
                return null;
              }
              method = new MethodNode(access, name, descriptor, signature, exceptions);
              overloads.add(method);
              return method;
            }
          },
          SKIP_FRAMES);
      if (overloads.size() > 1) {
        overloads.removeIf(overload -> !hasLine(overload, frame.line()));
      }
      return overloads.size() == 1 ? overloads.get(0) : null;
    }

    private static boolean hasLine(MethodNode method, int line) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof LineNumberNode number && number.line == line) {
          return true;
        }
      }
      return false;
    }

    @Override
    protected void readBytecodeInstructionOffset(int offset) {
      if (offset == frame.offset() && method != null) {
        atOffset = method.instructions.size();
      }
    }
  }
}
