package io.rmrscope.naming;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.MethodCode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The method that a stack frame is in, from its class file.
 *
 * @param atOffset the index at which the frame's bytecode offset falls. Negative if unknown
 */
record FrameCode(MethodCode code, int atOffset) {
  /** Null if the class file is not to be had, or does not show the method. */
  static @Nullable FrameCode of(CallFrame frame, Class<?> type) {
    ClassFiles classes = new ClassFiles(type);
    String owner = frame.className().replace('.', '/');
    byte[] file = classes.bytes(owner);
    if (file == null) {
      return null;
    }
    MethodReader reader = new MethodReader(file, frame);
    MethodNode method = reader.read();
    return method == null
        ? null
        : new FrameCode(new MethodCode(classes, owner, method), reader.atOffset);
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
