package io.rmrscope.sites;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.report.LockReport.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Where the methods of one class hold a lock, a monitor, a permit or a pooled resource. */
record ClassHolds(@Nullable String sourceFile, List<HeldLines> sections) {
  static final ClassHolds UNREADABLE = new ClassHolds(null, List.of());

  /** How many instructions before an acquire may fetch its lock. */
  private static final int LOOK_BACK = 10;

  private static final Pattern LOCKS =
      Pattern.compile(
          "(try)?(lock|readLock|writeLock)(Interruptibly)?|enter", Pattern.CASE_INSENSITIVE);
  private static final Pattern ACQUIRES = Pattern.compile("(tryA|a)cquire(Uninterruptibly)?");
  private static final Pattern BORROWS =
      Pattern.compile("get(Connection|Resource)|borrow\\w*|lease|take|checkOut");
  private static final Pattern RELEASES =
      Pattern.compile("unlock\\w*|release\\w*|leave|exit|close|return\\w+");
  private static final Pattern CALLBACKS =
      Pattern.compile(
          "java/lang/Runnable|java/util/concurrent/Callable|java/util/function/.*|.*/Function\\d+");

  static boolean acquiresOrReleases(String method) {
    return method.startsWith("await")
        || Stream.of(LOCKS, ACQUIRES, BORROWS, RELEASES)
            .anyMatch(name -> name.matcher(method).matches());
  }

  static ClassHolds read(byte[] classFile) {
    ClassNode type = new ClassNode();
    ClassFiles.reader(classFile).accept(type, ClassReader.SKIP_FRAMES);
    List<HeldLines> sections = new ArrayList<>();
    for (MethodNode method : type.methods) {
      new MethodScan(type, method).addTo(sections);
    }
    return new ClassHolds(type.sourceFile, List.copyOf(sections));
  }

  private static final class MethodScan {
    private final ClassNode type;
    private final MethodNode method;
    private final AbstractInsnNode[] code;
    private final int[] lines;
    private final Set<Integer> callbackLines = new HashSet<>();

    MethodScan(ClassNode type, MethodNode method) {
      this.type = type;
      this.method = method;
      code = method.instructions.toArray();
      lines = new int[code.length];
      int line = -1;
      for (int i = 0; i < code.length; i++) {
        line = code[i] instanceof LineNumberNode number ? number.line : line;
        lines[i] = line;
        if (code[i].getOpcode() == Opcodes.INVOKEINTERFACE
            && CALLBACKS.matcher(((MethodInsnNode) code[i]).owner).matches()) {
          callbackLines.add(line);
        }
      }
    }

    void addTo(List<HeldLines> sections) {
      if ((method.access & Opcodes.ACC_SYNCHRONIZED) != 0) {
        boolean isStatic = (method.access & Opcodes.ACC_STATIC) != 0;
        sections.add(section(Kind.MONITOR, 0, code.length - 1, Set.of(), true, isStatic, true));
      }
      for (int i = 0; i < code.length; i++) {
        if (code[i].getOpcode() == Opcodes.MONITORENTER) {
          sections.add(block(i));
        } else if (code[i] instanceof MethodInsnNode call) {
          Kind kind = kindOf(call);
          int release = kind == null ? -1 : lastRelease(i, kind);
          if (kind != null) {
            int end = release < 0 ? code.length - 1 : release;
            sections.add(section(kind, i, end, fieldsBefore(i), false, false, release >= 0));
          }
        }
      }
    }

    /** Compilers write the monitor, {@code dup}, {@code astore} and {@code monitorenter}. */
    private HeldLines block(int enter) {
      AbstractInsnNode monitor = code[Math.max(0, enter - 3)];
      boolean onThis =
          monitor instanceof VarInsnNode load
              && load.var == 0
              && (method.access & Opcodes.ACC_STATIC) == 0;
      boolean onClass = monitor instanceof LdcInsnNode;
      int end = code.length - 1;
      for (TryCatchBlockNode guard : method.tryCatchBlocks) {
        if (guard.type == null && method.instructions.indexOf(guard.start) == enter + 1) {
          end = Math.max(enter, method.instructions.indexOf(guard.handler) - 1);
        }
      }
      Set<String> subjects =
          monitor instanceof FieldInsnNode field ? Set.of(field.name) : fieldsBefore(enter);
      boolean onStatic = onClass || monitor.getOpcode() == Opcodes.GETSTATIC;
      return section(Kind.MONITOR, enter, end, subjects, onThis || onClass, onStatic, true);
    }

    private static @Nullable Kind kindOf(MethodInsnNode call) {
      if (LOCKS.matcher(call.name).matches()) {
        boolean isView = call.name.matches("(read|write)Lock") && !call.desc.endsWith("J");
        return isView ? null : Kind.LOCK;
      }
      if (ACQUIRES.matcher(call.name).matches()) {
        return Kind.SEMAPHORE;
      }
      return BORROWS.matcher(call.name).matches() ? Kind.POOL : null;
    }

    /** A consumer takes one semaphore's permit and releases other things, so those must match. */
    private int lastRelease(int acquire, Kind kind) {
      for (int i = code.length - 1; i > acquire; i--) {
        if (code[i] instanceof MethodInsnNode call
            && RELEASES.matcher(call.name).matches()
            && (kind != Kind.SEMAPHORE || receiverAt(i).equals(receiverAt(acquire)))) {
          return i;
        }
      }
      return -1;
    }

    /** The class of a call's receiver, and the last field of that class that was read before. */
    private String receiverAt(int call) {
      String owner = ((MethodInsnNode) code[call]).owner;
      for (int i = call - 1; i >= Math.max(0, call - LOOK_BACK); i--) {
        if (code[i] instanceof FieldInsnNode field && field.desc.equals('L' + owner + ';')) {
          return owner + ' ' + field.name;
        }
      }
      return owner;
    }

    private Set<String> fieldsBefore(int acquire) {
      Set<String> fields = new HashSet<>();
      for (int i = Math.max(0, acquire - LOOK_BACK); i < acquire; i++) {
        if (code[i] instanceof FieldInsnNode field) {
          fields.add(field.name);
        } else if (code[i] instanceof MethodInsnNode getter && getter.desc.startsWith("()L")) {
          fields.add(getter.name); // Scala reads every field through a method of its name.
        }
      }
      return Set.copyOf(fields);
    }

    /** Leaves out a name that is also read from another class's field before the acquire. */
    private Set<String> ownFieldsAmong(Set<String> subjects, int acquire) {
      Set<String> own = new HashSet<>();
      type.fields.forEach(field -> own.add(field.name));
      own.retainAll(subjects);
      for (int i = Math.max(0, acquire - LOOK_BACK); i < acquire; i++) {
        if (code[i] instanceof FieldInsnNode field && !field.owner.equals(type.name)) {
          own.remove(field.name);
        }
      }
      return Set.copyOf(own);
    }

    private HeldLines section(
        Kind kind,
        int from,
        int to,
        Set<String> subjects,
        boolean onSelf,
        boolean onStatic,
        boolean released) {
      IntSummaryStatistics span =
          Arrays.stream(lines, from, to + 1).filter(line -> line >= 0).summaryStatistics();
      return new HeldLines(
          method.name,
          kind,
          span.getMin(),
          span.getMax(),
          subjects,
          ownFieldsAmong(subjects, from),
          onSelf,
          onStatic,
          released,
          Set.copyOf(callbackLines));
    }
  }
}
