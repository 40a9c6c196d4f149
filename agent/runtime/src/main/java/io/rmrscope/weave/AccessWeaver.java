package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SWAP;

import io.rmrscope.bytecode.Flow;
import io.rmrscope.bytecode.Source;
import io.rmrscope.probe.Variables;
import io.rmrscope.weave.MemoryCall.Route;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts a probe before each write and after each read of one method. The access itself is left as it
 * is, so its memory ordering is too. Comments show the operand stack, top last.
 */
final class AccessWeaver {
  /** The value that each array store takes, in opcode order. */
  private static final Type[] ELEMENTS = {
    Type.INT_TYPE, Type.LONG_TYPE, Type.FLOAT_TYPE, Type.DOUBLE_TYPE,
    Code.OBJECT, Type.INT_TYPE, Type.INT_TYPE, Type.INT_TYPE
  };

  private final MethodNode method;
  private final Flow flow;
  private final Fields fields;

  /** The first local that the method does not use. No value stays in one across a branch. */
  private final int scratch;

  private int scratchSize;

  AccessWeaver(MethodNode method, Flow flow, Fields fields) {
    this.method = method;
    this.flow = flow;
    this.fields = fields;
    scratch = method.maxLocals;
  }

  /** How many locals, past the method's own, the probes so far need. */
  int scratchSize() {
    return scratchSize;
  }

  /** The scratch local at {@code offset}, which from now on has room for a {@code type}. */
  private int scratch(int offset, Type type) {
    scratchSize = Math.max(scratchSize, offset + type.getSize());
    return scratch + offset;
  }

  void weave(int index) {
    AbstractInsnNode instruction = flow.instruction(index);
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode access) {
      field(index, access);
    } else if (opcode >= IALOAD && opcode <= SALOAD) {
      arrayLoad(instruction, fields.contents(flow.operand(index, 1), false, true));
    } else if (opcode >= IASTORE && opcode <= SASTORE) {
      arrayStore(instruction, fields.contents(flow.operand(index, 2), false, true));
    } else if (instruction instanceof MethodInsnNode call) {
      call(index, call);
    } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      methodReference(dynamic);
    }
  }

  private void field(int index, FieldInsnNode access) {
    int opcode = access.getOpcode();
    if (opcode == PUTFIELD && isUnderConstruction(flow.operand(index, 1))) {
      return;
    }
    int variable = fields.variable(access);
    Type type = Type.getType(access.desc);
    if (variable == Fields.UNCOUNTED) {
      if (opcode == GETFIELD && fields.holdsPartOfProcess(access)) {
        // [whole] -> [whole whole] -> [whole part] -> [part whole part] -> [part]
        around(access, new Code().op(DUP), new Code().op(DUP_X1).access("part", "(OO)V"));
      }
    } else if (opcode == GETFIELD) {
      // [target] -> [target target] -> [target value] -> [value target] -> [value]
      Code after = type.getSize() == 1 ? new Code().op(SWAP) : new Code().op(DUP2_X1).op(POP2);
      around(
          access, new Code().op(DUP), after.push(code(variable, false)).access("field", "(OI)V"));
    } else if (opcode == PUTFIELD) {
      // [target value] -> [target target] -> [target] -> [target value]
      Code before = new Code().store(type, scratch(0, type)).op(DUP).push(code(variable, true));
      beside(access, true, before.access("field", "(OI)V").load(type, scratch));
    } else {
      boolean write = opcode != GETSTATIC;
      Code probe = new Code().pushClass(access.owner).push(code(variable, write));
      beside(access, write, probe.access("staticField", "(OI)V"));
    }
  }

  /** [array i] -> [array i array i] -> [array i value] -> [value array i] -> [value] */
  private void arrayLoad(AbstractInsnNode load, int variable) {
    if (variable != Fields.UNCOUNTED) {
      boolean wide = load.getOpcode() == LALOAD || load.getOpcode() == DALOAD;
      Code after = wide ? new Code().op(DUP2_X2).op(POP2) : new Code().op(DUP_X2).op(POP);
      around(
          load, new Code().op(DUP2), after.push(code(variable, false)).access("element", "(OII)V"));
    }
  }

  /** [array i value] -> [array i array i] -> [array i] -> [array i value] */
  private void arrayStore(AbstractInsnNode store, int variable) {
    if (variable != Fields.UNCOUNTED) {
      Type type = ELEMENTS[store.getOpcode() - IASTORE];
      Code before = new Code().store(type, scratch(0, type)).op(DUP2).push(code(variable, true));
      beside(store, true, before.access("element", "(OII)V").load(type, scratch));
    }
  }

  private void call(int index, MethodInsnNode call) {
    MemoryCall memory = MemoryCall.of(call.owner, call.name, call.desc, fields.classes);
    if (memory == null) {
      return;
    }
    if (memory.route() == Route.UNRESOLVED) {
      beside(call, true, new Code().access("unresolved", "()V"));
      return;
    }
    if (call.getOpcode() == INVOKESTATIC) {
      return;
    }
    Type[] arguments = Type.getArgumentTypes(call.desc);
    boolean atomic = memory.route() == Route.ATOMIC;
    Source target =
        atomic ? flow.receiver(index) : flow.operand(index, Math.max(0, arguments.length - 1));
    int variable = Variables.UNNAMED;
    if (atomic || memory.coordinates() > 0) {
      if (memory.write() && isUnderConstruction(target)) {
        return;
      }
      if (atomic || isArray(target)) {
        variable = fields.contents(target, atomic, memory.coordinates() > 0);
      }
    }
    if (variable != Fields.UNCOUNTED && arguments.length >= memory.coordinates()) {
      spillAround(call, arguments, memory, code(variable, memory.write()));
    }
  }

  private static boolean isArray(Source source) {
    FieldInsnNode field = source.field();
    return field != null && field.desc.lastIndexOf('[') >= source.depth;
  }

  /** [receiver arguments] -> [receiver], with a copy of each in a local -> [receiver arguments] */
  private void spillAround(MethodInsnNode call, Type[] arguments, MemoryCall memory, int code) {
    int[] locals = new int[arguments.length];
    for (int i = 0, next = 1; i < arguments.length; next += arguments[i++].getSize()) {
      locals[i] = scratch(next, arguments[i]);
    }
    Code before = new Code();
    for (int i = arguments.length - 1; i >= 0; i--) {
      before.store(arguments[i], locals[i]);
    }
    before.op(DUP).store(Code.OBJECT, scratch(0, Code.OBJECT));
    Code after = new Code();
    Code probe = memory.write() ? before : after;
    if (memory.route() != Route.UNSAFE) {
      probe.load(Code.OBJECT, scratch);
    }
    for (int i = 0; i < memory.coordinates(); i++) {
      probe.load(arguments[i], locals[i]);
    }
    finishProbe(probe, memory, code);
    for (int i = 0; i < arguments.length; i++) {
      before.load(arguments[i], locals[i]);
    }
    around(call, before, after);
  }

  /** Pushes a null or zero for each coordinate that the access lacks, and calls the probe. */
  private static void finishProbe(Code probe, MemoryCall memory, int code) {
    if (memory.route() == Route.ATOMIC) {
      (memory.coordinates() == 0 ? probe.push(0) : probe).push(code).access("element", "(OII)V");
    } else if (memory.route() == Route.HANDLE) {
      if (memory.coordinates() == 0) {
        probe.op(ACONST_NULL);
      }
      (memory.coordinates() < 2 ? probe.push(0) : probe).push(code).access("handle", "(OOII)V");
    } else if (memory.route() == Route.UPDATER) {
      probe.push(code).access("updater", "(OOI)V");
    } else {
      probe.push(code).access("offset", "(OJI)V");
    }
  }

  /** A reference such as {@code flag::get} is called from a hidden class, which cannot be woven. */
  private void methodReference(InvokeDynamicInsnNode dynamic) {
    for (Object argument : dynamic.bsmArgs) {
      if (argument instanceof Handle target
          && MemoryCall.of(target.getOwner(), target.getName(), target.getDesc(), fields.classes)
              != null) {
        beside(dynamic, true, new Code().access("unresolved", "()V"));
      }
    }
  }

  private boolean isUnderConstruction(Source target) {
    return target.isThis() && method.name.equals("<init>");
  }

  private static int code(int variable, boolean write) {
    return variable << 1 | (write ? 1 : 0);
  }

  private void beside(AbstractInsnNode instruction, boolean before, Code code) {
    around(instruction, before ? code : new Code(), before ? new Code() : code);
  }

  private void around(AbstractInsnNode instruction, Code before, Code after) {
    method.instructions.insertBefore(instruction, before.list);
    method.instructions.insert(instruction, after.list);
  }
}
