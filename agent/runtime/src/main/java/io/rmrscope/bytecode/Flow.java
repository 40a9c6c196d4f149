package io.rmrscope.bytecode;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.Interpreter;

/** The {@link Source} of every operand in one method, as the method stood when analysed. */
public final class Flow {
  /** Calls whose result stands for their first operand. */
  public static final List<String> VIEWS =
      List.of(
          "readLock",
          "writeLock",
          "asReadLock",
          "asWriteLock",
          "asReadWriteLock",
          "requireNonNull");

  private final AbstractInsnNode[] instructions;

  /** Null if the method was not analysed. */
  private final @Nullable Frame<Source> @Nullable [] frames;

  /** Lists a method's instructions without analysing it, and knows no operand's source. */
  public Flow(MethodNode method) {
    instructions = method.instructions.toArray();
    frames = null;
  }

  public Flow(String owner, MethodNode method) {
    instructions = method.instructions.toArray();
    try {
      frames = new Analyzer<>(new Tracker()).analyze(owner, method);
    } catch (AnalyzerException e) {
      throw new IllegalArgumentException(method.name + ": " + e.getMessage(), e);
    }
  }

  public int size() {
    return instructions.length;
  }

  public AbstractInsnNode instruction(int index) {
    return instructions[index];
  }

  public boolean isReachable(int index) {
    return frames == null || frames[index] != null;
  }

  /** The operand that lies {@code below} values under the top, before an instruction runs. */
  public Source operand(int index, int below) {
    Frame<Source> frame = frames == null ? null : frames[index];
    return frame == null || below >= frame.getStackSize()
        ? Source.other(1)
        : frame.getStack(frame.getStackSize() - 1 - below);
  }

  /** The receiver of the call at {@code index}, which must not be static. */
  public Source receiver(int index) {
    return operand(index, Type.getArgumentCount(((MethodInsnNode) instructions[index]).desc));
  }

  /** What the call at {@code index} passes, starting with its receiver if it has one. */
  public List<Source> arguments(int index) {
    MethodInsnNode call = (MethodInsnNode) instructions[index];
    int receivers = call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1;
    List<Source> arguments = new ArrayList<>();
    for (int below = Type.getArgumentCount(call.desc) + receivers - 1; below >= 0; below--) {
      arguments.add(operand(index, below));
    }
    return arguments;
  }

  /**
   * Follows references through locals, casts and array loads. ASM's interpreter knows the sizes.
   */
  @SuppressWarnings("NullAway") // ASM takes null for "no value", and ignores the operands passed.
  private static final class Tracker extends Interpreter<Source> {
    private final BasicInterpreter basic = new BasicInterpreter();
    private int parameters;

    Tracker() {
      super(Opcodes.ASM9);
    }

    private static Source result(AbstractInsnNode producer, BasicValue value) {
      if (value == null) {
        return null;
      }
      return value.isReference() ? Source.of(producer) : Source.other(value.getSize());
    }

    @Override
    public Source newValue(Type type) {
      return Type.VOID_TYPE.equals(type) ? null : Source.other(type == null ? 1 : type.getSize());
    }

    @Override
    public Source newParameterValue(boolean isInstanceMethod, int local, Type type) {
      int position = parameters++;
      if (isInstanceMethod && local == 0) {
        return Source.THIS;
      }
      return type.getSort() >= Type.ARRAY ? Source.ofParameter(position) : newValue(type);
    }

    @Override
    public Source newOperation(AbstractInsnNode insn) throws AnalyzerException {
      return result(insn, basic.newOperation(insn));
    }

    @Override
    public Source copyOperation(AbstractInsnNode insn, Source value) {
      return value;
    }

    @Override
    public Source unaryOperation(AbstractInsnNode insn, Source value) throws AnalyzerException {
      return insn.getOpcode() == Opcodes.CHECKCAST
          ? value
          : result(insn, basic.unaryOperation(insn, null));
    }

    @Override
    public Source binaryOperation(AbstractInsnNode insn, Source first, Source second)
        throws AnalyzerException {
      return insn.getOpcode() == Opcodes.AALOAD
          ? first.element()
          : result(insn, basic.binaryOperation(insn, null, null));
    }

    @Override
    public Source ternaryOperation(AbstractInsnNode insn, Source a, Source b, Source c) {
      return null;
    }

    @Override
    public Source naryOperation(AbstractInsnNode insn, List<? extends Source> values)
        throws AnalyzerException {
      BasicValue value = basic.naryOperation(insn, null);
      boolean view =
          insn instanceof MethodInsnNode call
              && value != null
              && value.isReference()
              && !values.isEmpty()
              && values.get(0).field() != null
              && VIEWS.contains(call.name);
      return view ? values.get(0) : result(insn, value);
    }

    @Override
    public void returnOperation(AbstractInsnNode insn, Source value, Source expected) {}

    @Override
    public Source merge(Source first, Source second) {
      return first.merge(second);
    }
  }
}
