package io.rmrscope.naming;

import io.rmrscope.bytecode.Flow;
import io.rmrscope.bytecode.MethodCode;
import io.rmrscope.bytecode.Source;
import io.rmrscope.naming.Variable.Field;
import io.rmrscope.text.JdkClasses;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Follows a reference backwards through a method and its getters, to the variable it came from. */
final class Provenance {
  /** How many getters deep a reference is followed. */
  private static final int DEPTH = 4;

  /** The methods of a container that give one of its elements. */
  private static final Set<String> LOOKUPS =
      Set.of("get", "getAt", "getOrDefault", "getUnchecked", "computeIfAbsent", "putIfAbsent");

  /** The methods of a collection whose results share its lock. */
  private static final Set<String> COLLECTION_VIEWS =
      Set.of("keySet", "values", "entrySet", "iterator", "subList");

  private final MethodCode code;
  private final Wrappers wrappers;
  private final int depth;

  private Provenance(MethodCode code, Wrappers wrappers, int depth) {
    this.code = code;
    this.wrappers = wrappers;
    this.depth = depth;
  }

  /** Null if there is no one variable. */
  static @Nullable Variable of(MethodCode code, Source value, Wrappers wrappers) {
    return new Provenance(code, wrappers, DEPTH).of(List.of(value));
  }

  private @Nullable Variable of(List<Source> alternatives) {
    List<@Nullable Variable> found = new ArrayList<>();
    for (Source value : alternatives) {
      if (value.producers.isEmpty()) {
        found.add(value.parameter < 0 ? null : passedAs(value));
      }
      for (AbstractInsnNode producer : value.producers) {
        if (producer.getOpcode() != Opcodes.ACONST_NULL) {
          Variable variable = producedBy(producer);
          found.add(value.depth > 0 ? elementOf(variable) : variable);
        }
      }
    }
    return found.stream().distinct().count() == 1 ? found.get(0) : null;
  }

  /** A lambda's first parameters are what it captured in the method that it is written in. */
  private @Nullable Variable passedAs(Source parameter) {
    if (!parameter.isThis() && (code.method().access & Opcodes.ACC_SYNTHETIC) != 0 && depth > 0) {
      for (MethodCode outer : MethodCode.having(code.classes(), code.owner(), this::captures)) {
        for (int i : outer.indexesOf(Opcodes.INVOKEDYNAMIC)) {
          InvokeDynamicInsnNode lambda = (InvokeDynamicInsnNode) outer.flow().instruction(i);
          int below = Type.getArgumentCount(lambda.desc) - 1 - parameter.parameter;
          if (captures(lambda) && below >= 0) {
            Source captured = outer.flow().operand(i, below);
            Variable found = new Provenance(outer, wrappers, depth - 1).of(List.of(captured));
            return found instanceof Variable.Parameter ? null : found;
          }
        }
      }
    }
    return new Variable.Parameter(parameter.parameter);
  }

  /** Whether the instruction makes a lambda whose body is this method. */
  private boolean captures(AbstractInsnNode instruction) {
    return instruction instanceof InvokeDynamicInsnNode lambda
        && lambda.bsmArgs.length > 1
        && lambda.bsmArgs[1] instanceof Handle body
        && body.getOwner().equals(code.owner())
        && body.getName().equals(code.method().name)
        && body.getDesc().equals(code.method().desc);
  }

  private @Nullable Variable producedBy(AbstractInsnNode producer) {
    if (producer instanceof FieldInsnNode read) {
      return Field.of(code.classes(), read);
    } else if (producer instanceof LdcInsnNode load && load.cst instanceof Type literal) {
      return new Variable.Literal(literal.getClassName());
    }
    Variable returned =
        producer instanceof MethodInsnNode call && depth > 0 ? returnedBy(call) : null;
    if (returned != null) {
      return returned;
    }
    // An object that is made on first use goes by where it is put.
    Destination kept = Destination.of(code, producer, wrappers);
    String local = producer.getOpcode() == Opcodes.NEW ? kept.local() : null;
    return kept.field() != null || local == null ? kept.field() : new Variable.Local(local);
  }

  private @Nullable Variable returnedBy(MethodInsnNode call) {
    List<Source> arguments = code.flow().arguments(code.indexOf(call));
    Provenance deeper = new Provenance(code, wrappers, depth - 1);
    boolean isJdk = JdkClasses.contains(call.owner);
    boolean isContainer = isJdk || wrappers.contains(call.owner);
    if (!arguments.isEmpty()) {
      List<Source> first = arguments.subList(0, 1);
      if (Flow.VIEWS.contains(call.name) || (isJdk && COLLECTION_VIEWS.contains(call.name))) {
        return deeper.of(first);
      } else if (call.name.equals("getClass") && arguments.get(0).isThis()) {
        return new Variable.Literal(code.owner().replace('/', '.'));
      } else if (isContainer
          && LOOKUPS.contains(call.name)
          && call.getOpcode() != Opcodes.INVOKESTATIC) {
        return elementOf(deeper.of(first));
      }
    }
    // A container's field would say less than the method that asks for it.
    boolean fromOutside = isJdk ? !JdkClasses.contains(code.owner()) : isContainer && !isWrapper();
    MethodCode getter = fromOutside ? null : code.callee(call);
    if (getter == null) {
      return null;
    }
    List<Source> results =
        getter.indexesOf(Opcodes.ARETURN).stream().map(i -> getter.flow().operand(i, 0)).toList();
    Variable result = new Provenance(getter, wrappers, depth - 1).of(results);
    if (result instanceof Variable.Parameter passed) {
      return deeper.of(List.of(arguments.get(passed.position())));
    }
    return result instanceof Variable.Local ? null : result;
  }

  private boolean isWrapper() {
    return wrappers.contains(code.owner());
  }

  private static @Nullable Variable elementOf(@Nullable Variable container) {
    return container instanceof Field field ? field.element() : null;
  }
}
