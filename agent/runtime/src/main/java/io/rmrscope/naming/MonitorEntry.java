package io.rmrscope.naming;

import io.rmrscope.bytecode.MethodCode;
import io.rmrscope.bytecode.Source;
import io.rmrscope.naming.Variable.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * A point at which a method enters a monitor: its own start, a block, or the return from a wait.
 *
 * @param variable where the monitor's object comes from. Null if from no one variable
 * @param call the call that gives the object, if one does
 */
record MonitorEntry(
    int frame, MethodCode code, @Nullable Variable variable, @Nullable MethodInsnNode call) {
  private static final String OBJECT = Object.class.getName();

  /**
   * The entries at which the thread may be blocked, in the order of the code. Compiled code shows
   * the line of the {@code monitorenter}, and the interpreter that of the next instruction.
   */
  static List<MonitorEntry> candidates(CallChain frames) {
    int at = 0;
    while (at < frames.size() && frames.get(at).className().equals(OBJECT)) {
      at++;
    }
    FrameCode frame = at < frames.size() ? frames.code(at) : null;
    if (frame == null) {
      return List.of();
    }
    MethodCode code = frame.code();
    if (at > 0) {
      CallSite wait = frames.site(at);
      Source receiver = wait == null ? null : wait.receiver();
      return receiver == null ? List.of() : List.of(of(at, code, receiver, frames.wrappers));
    }
    List<MonitorEntry> entries = new ArrayList<>();
    int line = frames.get(0).line();
    int access = code.method().access;
    if ((access & Opcodes.ACC_SYNCHRONIZED) != 0 && (line < 0 || line == code.lineFrom(0))) {
      Variable self =
          (access & Opcodes.ACC_STATIC) == 0
              ? new Variable.Parameter(0)
              : new Variable.Literal(frames.get(0).className());
      entries.add(new MonitorEntry(0, code, self, null));
    }
    for (int i : code.indexesOf(Opcodes.MONITORENTER)) {
      if (line < 0 || line == code.lineFrom(i) || line == code.lineFrom(i + 1)) {
        entries.add(of(0, code, code.flow().operand(i, 0), frames.wrappers));
      }
    }
    return entries;
  }

  private static MonitorEntry of(int frame, MethodCode code, Source object, Wrappers wrappers) {
    MethodInsnNode call = null;
    for (AbstractInsnNode producer : object.producers) {
      call = producer instanceof MethodInsnNode found ? found : call;
    }
    Variable variable = Provenance.of(code, object, wrappers);
    boolean isOwnMutex =
        variable instanceof Field field
            && !field.isStatic()
            && !field.isElement()
            && (code.method().access & Opcodes.ACC_STATIC) == 0
            && stored(code, field).stream().anyMatch(Source::isThis)
            && code.classes().lineage(code.owner()).stream()
                .anyMatch(type -> type.name.equals(field.declarer()));
    return new MonitorEntry(frame, code, isOwnMutex ? new Variable.Parameter(0) : variable, call);
  }

  /** Whether the object locks itself here, in its own code or in an inner class's. */
  boolean isSelf() {
    return isThis() || (variable instanceof Field field && field.isOuterThis());
  }

  private boolean isThis() {
    return variable instanceof Variable.Parameter parameter
        && parameter.position() == 0
        && (code.method().access & Opcodes.ACC_STATIC) == 0;
  }

  boolean isClassLoadingLock() {
    return call != null && call.name.equals("getClassLoadingLock");
  }

  /** The object's class, where the code leaves no doubt of it. */
  @Nullable String exactType() {
    if (variable instanceof Variable.Literal) {
      return Class.class.getName();
    }
    return variable instanceof Field field && !field.isElement() ? madeFor(field) : null;
  }

  /** The object's class, or the nearest supertype that the code tells. */
  String declaredType() {
    String exact = exactType();
    if (exact != null) {
      return exact;
    } else if (isThis()) {
      return code.owner().replace('/', '.');
    }
    Type type = call == null ? Type.getType(Object.class) : Type.getReturnType(call.desc);
    if (variable instanceof Field field) {
      Type declared = Type.getType(field.descriptor());
      boolean inArray = declared.getSort() == Type.ARRAY;
      type = !field.isElement() ? declared : inArray ? declared.getElementType() : type;
    } else if (variable instanceof Variable.Parameter parameter) {
      int receivers = (code.method().access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
      type = Type.getArgumentTypes(code.method().desc)[parameter.position() - receivers];
    }
    return type.getInternalName().replace('/', '.');
  }

  /** The one class whose new instances are all that the field's class ever stores in it. */
  private @Nullable String madeFor(Field field) {
    Set<String> types = new HashSet<>();
    for (Source value : stored(code, field)) {
      if (value.producers.isEmpty()) {
        return null;
      }
      for (AbstractInsnNode producer : value.producers) {
        if (producer instanceof TypeInsnNode made && made.getOpcode() == Opcodes.NEW) {
          types.add(made.desc.replace('/', '.'));
        } else if (producer.getOpcode() != Opcodes.ACONST_NULL) {
          return null;
        }
      }
    }
    return types.size() == 1 ? types.iterator().next() : null;
  }

  private static List<Source> stored(MethodCode reader, Field field) {
    int store = field.isStatic() ? Opcodes.PUTSTATIC : Opcodes.PUTFIELD;
    List<Source> values = new ArrayList<>();
    Predicate<AbstractInsnNode> stores =
        instruction ->
            instruction instanceof FieldInsnNode put
                && put.getOpcode() == store
                && Field.of(reader.classes(), put).equals(field);
    for (MethodCode writer : MethodCode.having(reader.classes(), field.declarer(), stores)) {
      for (int i : writer.indexesOf(store)) {
        if (stores.test(writer.flow().instruction(i))) {
          values.add(writer.flow().operand(i, 0));
        }
      }
    }
    return values;
  }
}
