package io.rmrscope.naming;

import io.rmrscope.bytecode.ClassFiles;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;

/** Where a method finds or keeps an object. */
sealed interface Variable {
  /**
   * A field, or an element of the array or collection in one.
   *
   * @param name in full, such as {@code com.acme.Cache.lock}
   */
  record Field(String name, String descriptor, boolean isStatic, boolean isElement)
      implements Variable {
    static Field of(ClassFiles classes, FieldInsnNode access) {
      int opcode = access.getOpcode();
      boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
      return new Field(classes.fieldName(access.owner, access.name), access.desc, isStatic, false);
    }

    Field element() {
      return new Field(name, descriptor, isStatic, true);
    }

    /** The internal name of the class that declares it. */
    String declarer() {
      return name.substring(0, name.lastIndexOf('.')).replace('.', '/');
    }

    /** Whether this is an inner class's reference to the instance that encloses it. */
    boolean isOuterThis() {
      return name.contains(".this$");
    }

    String text() {
      return isElement ? name + "[]" : name;
    }
  }

  /** In an instance method, position 0 is the receiver. */
  record Parameter(int position) implements Variable {}

  /** A local variable that holds an object which the method made. */
  record Local(String name) implements Variable {}

  /** A class literal. */
  record Literal(String className) implements Variable {}
}
