package io.rmrscope.naming;

import io.rmrscope.bytecode.Flow;
import io.rmrscope.bytecode.MethodCode;
import io.rmrscope.bytecode.Source;
import io.rmrscope.naming.Variable.Field;
import io.rmrscope.text.JdkClasses;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Follows a new object forwards through a method, into whatever comes to hold it. */
final class Destination {
  /** How many calls deep the object is followed. */
  private static final int DEPTH = 3;

  /** One reference in the method: what some instructions produce, or else a parameter. */
  private record Value(Set<AbstractInsnNode> producers, int parameter) {
    static Value of(Source source) {
      return new Value(source.producers, source.parameter);
    }

    boolean is(Source source) {
      return parameter >= 0
          ? source.parameter == parameter
          : source.depth == 0 && source.producers.stream().anyMatch(producers::contains);
    }
  }

  private final MethodCode code;
  private final Flow flow;
  private final Wrappers wrappers;
  private final int depth;
  private final Value object;
  private final Set<Value> seen = new HashSet<>();
  private @Nullable Field field;
  private @Nullable Field handedTo;
  private boolean returned;

  private Destination(MethodCode code, Wrappers wrappers, int depth, Value object) {
    this.code = code;
    this.wrappers = wrappers;
    this.depth = depth;
    this.object = object;
    flow = code.flow();
    follow(object, false);
  }

  /** Of the call's result, or of the object that it constructs. */
  static Destination of(CallSite site, Wrappers wrappers) {
    return new Destination(site.code(), wrappers, DEPTH, resultOf(site.code(), site.index()));
  }

  /** As {@link #of}, but through no call other than those of {@code java.util}. */
  static Destination within(CallSite site, Wrappers wrappers) {
    return new Destination(site.code(), wrappers, 0, resultOf(site.code(), site.index()));
  }

  static Destination of(MethodCode code, AbstractInsnNode producer, Wrappers wrappers) {
    return new Destination(code, wrappers, 0, new Value(Set.of(producer), -1));
  }

  /** The field that the method stores it in. */
  @Nullable Field field() {
    return field;
  }

  /** The field that a constructor or a setter which is given the object stores it in. */
  @Nullable Field handedTo() {
    return handedTo;
  }

  /** Whether the method hands it to its caller, as a factory or as a constructor. */
  boolean isReturned() {
    return returned;
  }

  /** The local variable that holds it, if the class was compiled with their names. */
  @Nullable String local() {
    List<LocalVariableNode> locals = code.method().localVariables;
    for (int store : code.indexesOf(Opcodes.ASTORE)) {
      if (locals != null && object.is(flow.operand(store, 0))) {
        int slot = ((VarInsnNode) flow.instruction(store)).var;
        for (LocalVariableNode local : locals) {
          if (local.index == slot && code.indexOf(local.end) > store) {
            return local.name;
          }
        }
      }
    }
    return null;
  }

  private static Value resultOf(MethodCode code, int index) {
    MethodInsnNode call = (MethodInsnNode) code.flow().instruction(index);
    return call.name.equals("<init>")
        ? Value.of(code.flow().receiver(index))
        : new Value(Set.of(call), -1);
  }

  private void follow(Value value, boolean inContainer) {
    if (!seen.add(value)) {
      return;
    } else if (value.parameter == 0 && code.isConstructor()) {
      returned |= depth > 0 || value.equals(object);
      return;
    }
    // A field that holds the value itself comes before one that holds something made around it.
    for (int i = 0; i < flow.size(); i++) {
      int opcode = flow.instruction(i).getOpcode();
      if (value.is(flow.operand(i, 0))) {
        returned |= opcode == Opcodes.ARETURN;
        if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) {
          keep(Field.of(code.classes(), (FieldInsnNode) flow.instruction(i)), inContainer);
        }
      }
    }
    for (int i = 0; i < flow.size(); i++) {
      if (flow.instruction(i).getOpcode() == Opcodes.AASTORE && value.is(flow.operand(i, 0))) {
        putIn(flow.operand(i, 2));
      } else if (flow.instruction(i) instanceof MethodInsnNode call) {
        List<Source> arguments = flow.arguments(i);
        for (int position = 0; position < arguments.size(); position++) {
          if (value.is(arguments.get(position))) {
            for (Value holder : holdersAfter(i, call, position)) {
              follow(holder, inContainer);
            }
          }
        }
      }
    }
  }

  /** What else holds the object once the call at {@code index} has been given it. */
  private List<Value> holdersAfter(int index, MethodInsnNode call, int position) {
    boolean isStatic = call.getOpcode() == Opcodes.INVOKESTATIC;
    boolean makes = isStatic || call.getOpcode() == Opcodes.INVOKESPECIAL;
    boolean isReceiver = !isStatic && position == 0;
    List<Value> result = List.of(resultOf(code, index));
    if (Flow.VIEWS.contains(call.name) && position == 0) {
      return result;
    } else if (call.owner.startsWith("java/util/") && !isReceiver) {
      if (!makes) {
        putIn(flow.receiver(index));
      }
      return makes ? result : List.of();
    } else if (depth == 0 || JdkClasses.contains(call.owner)) {
      return List.of();
    }
    boolean fluent = Type.getReturnType(call.desc).getInternalName().equals(call.owner);
    if (!wrappers.contains(call.owner)) {
      return !isReceiver && isReturnedBy(call, position) ? result : List.of();
    } else if (isReceiver) {
      return fluent || call.name.equals("build") ? result : List.of();
    }
    List<Value> holders = new ArrayList<>(makes || fluent ? result : List.of());
    if (fluent && !isStatic) {
      holders.add(Value.of(flow.receiver(index)));
    }
    return holders;
  }

  private boolean isReturnedBy(MethodInsnNode call, int position) {
    MethodCode callee = field == null ? code.callee(call) : null;
    if (callee == null) {
      return false;
    }
    Destination inside =
        new Destination(callee, wrappers, depth - 1, new Value(Set.of(), position));
    if (handedTo == null) {
      handedTo = inside.field != null ? inside.field : inside.handedTo;
    }
    return inside.returned;
  }

  private void putIn(Source container) {
    FieldInsnNode read = container.field();
    if (read != null) {
      keep(Field.of(code.classes(), read), true);
    } else if (container.parameter < 0) {
      follow(Value.of(container), true);
    }
  }

  private void keep(Field found, boolean inContainer) {
    if (field == null) {
      field = inContainer ? found.element() : found;
    }
  }
}
