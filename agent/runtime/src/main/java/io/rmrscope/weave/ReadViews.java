package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.Flow;
import io.rmrscope.bytecode.Source;
import io.rmrscope.text.JdkClasses;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Tells whether a {@code Lock} class gives shared access, which its interface does not say. */
final class ReadViews {
  private ReadViews() {}

  /**
   * A class is shared if its enclosing class returns it from {@code readLock} and not from {@code
   * writeLock}, or else if its name says so.
   */
  static boolean isShared(String name, ClassFiles classes) {
    int nested = name.lastIndexOf('$');
    byte[] file =
        nested < 0 || JdkClasses.contains(name) ? null : classes.bytes(name.substring(0, nested));
    if (file != null) {
      ClassNode outer = new ClassNode();
      ClassFiles.reader(file).accept(outer, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      if (classesReturned(outer, "writeLock").contains(name)) {
        return false;
      } else if (classesReturned(outer, "readLock").contains(name)) {
        return true;
      }
    }
    String simple = name.substring(Math.max(nested, name.lastIndexOf('/')) + 1);
    return simple.endsWith("ReadLock")
        || simple.endsWith("ReaderLock")
        || simple.endsWith("SharedLock");
  }

  private static Set<String> classesReturned(ClassNode type, String methodName) {
    Set<String> found = new HashSet<>();
    for (MethodNode method : type.methods) {
      if (method.name.equals(methodName) && method.instructions.size() > 0) {
        Flow flow = new Flow(type.name, method);
        for (int i = 0; i < flow.size(); i++) {
          if (flow.instruction(i).getOpcode() == Opcodes.ARETURN) {
            addMade(flow.operand(i, 0), found);
            FieldInsnNode field = flow.operand(i, 0).field();
            if (field != null) {
              addStored(type, field.name, found);
            }
          }
        }
      }
    }
    return found;
  }

  private static void addStored(ClassNode type, String field, Set<String> found) {
    for (MethodNode method : type.methods) {
      if (method.name.equals("<init>")) {
        Flow flow = new Flow(type.name, method);
        for (int i = 0; i < flow.size(); i++) {
          if (flow.instruction(i) instanceof FieldInsnNode store
              && store.getOpcode() == Opcodes.PUTFIELD
              && store.name.equals(field)) {
            addMade(flow.operand(i, 0), found);
          }
        }
      }
    }
  }

  private static void addMade(Source source, Set<String> found) {
    for (AbstractInsnNode producer : source.producers) {
      if (producer instanceof TypeInsnNode made && made.getOpcode() == Opcodes.NEW) {
        found.add(made.desc);
      }
    }
  }
}
