package io.rmrscope.bytecode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * An analysed method, and the classes that it sees.
 *
 * @param owner the internal name of its class
 */
public record MethodCode(ClassFiles classes, String owner, MethodNode method, Flow flow) {
  /** Analyses the method. */
  public MethodCode(ClassFiles classes, String owner, MethodNode method) {
    this(classes, owner, method, new Flow(owner, method));
  }

  /** The methods of a class and its superclasses that have a {@code wanted} instruction. */
  public static List<MethodCode> having(
      ClassFiles classes, String owner, Predicate<AbstractInsnNode> wanted) {
    List<MethodCode> found = new ArrayList<>();
    for (ClassNode type : classes.lineage(owner)) {
      for (MethodNode method : type.methods) {
        for (AbstractInsnNode instruction : method.instructions) {
          if (wanted.test(instruction)) {
            found.add(new MethodCode(classes, type.name, method));
            break;
          }
        }
      }
    }
    return found;
  }

  /** The method that a call names, whatever overrides it. Null if it has no code to be read. */
  public @Nullable MethodCode callee(MethodInsnNode call) {
    for (ClassNode type : classes.lineage(call.owner)) {
      for (MethodNode declared : type.methods) {
        if (declared.name.equals(call.name) && declared.desc.equals(call.desc)) {
          return declared.instructions.size() == 0
              ? null
              : new MethodCode(classes, type.name, declared);
        }
      }
    }
    return null;
  }

  /** The indexes of the reachable instructions with this opcode. */
  public List<Integer> indexesOf(int opcode) {
    List<Integer> indexes = new ArrayList<>();
    for (int i = 0; i < flow.size(); i++) {
      if (flow.instruction(i).getOpcode() == opcode && flow.isReachable(i)) {
        indexes.add(i);
      }
    }
    return indexes;
  }

  /** The line of the first real instruction from {@code index} on. Negative if unknown. */
  public int lineFrom(int index) {
    int at = index;
    while (at < flow.size() - 1 && flow.instruction(at).getOpcode() < 0) {
      at++;
    }
    for (; at >= 0 && at < flow.size(); at--) {
      if (flow.instruction(at) instanceof LineNumberNode number) {
        return number.line;
      }
    }
    return -1;
  }

  public int indexOf(AbstractInsnNode instruction) {
    return method.instructions.indexOf(instruction);
  }

  public boolean isConstructor() {
    return method.name.equals("<init>");
  }
}
