package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.ClassInfo;
import io.rmrscope.bytecode.Source;
import io.rmrscope.probe.Variables;
import io.rmrscope.text.JdkClasses;
import java.util.Map;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Turns the fields that one class's code names into the variable numbers that probes take. */
final class Fields {
  static final int UNCOUNTED = -1;

  final ClassFiles classes;
  private final Map<String, String> ownerFields;

  /** Each field that is marked as an owning process is added to {@code ownerFields}, by class. */
  Fields(ClassFiles classes, Map<String, String> ownerFields) {
    this.classes = classes;
    this.ownerFields = ownerFields;
  }

  /** Passes on what a class declares, for accesses that are resolved only when they run. */
  void declare(ClassInfo type) {
    String name = type.name().replace('/', '.');
    for (String field : type.uncounted()) {
      Variables.exempt(name + '.' + field);
    }
    if (type.ownerField() != null) {
      ownerFields.put(name, type.ownerField());
    }
  }

  /** A field whose class cannot be read is taken to be a variable. */
  int variable(FieldInsnNode access) {
    ClassInfo declarer = classes.declarer(access.owner, access.name);
    if (declarer != null && !declarer.counted().getOrDefault(access.name, true)) {
      return UNCOUNTED;
    }
    belongsToProcess(access.owner);
    return Variables.numberOf(classes.fieldName(access.owner, access.name));
  }

  /** The variable for the contents of an array or atomic: that of the field it was read from. */
  int contents(Source container, boolean atomic, boolean indexed) {
    for (AbstractInsnNode producer : container.producers) {
      if ((producer instanceof MethodInsnNode call && ClassInfo.isGenerated(call.name))
          || (producer instanceof LdcInsnNode constant
              && constant.cst instanceof ConstantDynamic dynamic
              && ClassInfo.isGenerated(dynamic.getName()))) {
        return UNCOUNTED;
      }
    }
    FieldInsnNode field = container.field();
    if (field == null) {
      return Variables.UNNAMED;
    }
    // A constant table may well hold atomics that are not constant.
    if (isUncounted(field) && !(atomic && container.depth > 0)) {
      return UNCOUNTED;
    }
    String name = classes.fieldName(field.owner, field.name);
    return Variables.numberOf(indexed || container.depth > 0 ? name + "[]" : name);
  }

  /** Whether the field is a final one that holds an array or atomic of some process. */
  boolean holdsPartOfProcess(FieldInsnNode read) {
    return (read.desc.startsWith("[") || read.desc.startsWith("L" + MemoryCall.ATOMICS))
        && !isUncounted(read)
        && belongsToProcess(read.owner);
  }

  private boolean isUncounted(FieldInsnNode field) {
    ClassInfo declarer = classes.declarer(field.owner, field.name);
    return declarer != null && declarer.uncounted().contains(field.name);
  }

  private boolean belongsToProcess(String owner) {
    int depth = 0;
    for (String type = owner;
        type != null && !JdkClasses.contains(type) && depth++ < 64;
        type = classes.superclass(type)) {
      ClassInfo info = classes.info(type);
      if (info != null && info.ownerField() != null) {
        declare(info);
        return true;
      }
    }
    return false;
  }
}
