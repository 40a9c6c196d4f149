package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import io.rmrscope.weave.JdkLocks.Method;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Copies methods of the JDK's locks into static methods of one new class in their package, since a
 * loaded class cannot gain any. The receiver becomes the first parameter, so the instructions and
 * frames stay as they are, but for calls and private fields. The originals' nodes are used up.
 */
final class MethodCopier {
  static final String TARGET = LockCode.JDK_LOCKS + "RmrscopeTraced";

  private static final String QUEUED = LockCode.JDK_LOCKS + "AbstractQueuedSynchronizer";

  /**
   * These cannot be named outside their package. They have no field that their superclass lacks.
   */
  private static final Map<String, String> ERASED =
      Map.of(
          LockCode.SEMAPHORE + "$Sync", QUEUED,
          LockCode.SEMAPHORE + "$NonfairSync", QUEUED,
          LockCode.SEMAPHORE + "$FairSync", QUEUED);

  private final JdkLocks locks;
  private final ClassNode target = new ClassNode();
  private final Code initializer = new Code();
  private final Set<String> written = new HashSet<>();

  MethodCopier(JdkLocks locks) {
    this.locks = locks;
    target.visit(V17, ACC_PUBLIC | ACC_FINAL | ACC_SUPER, TARGET, null, "java/lang/Object", null);
  }

  /** A call that does what {@code call} does, in copies wherever there can be any. */
  MethodInsnNode redirect(MethodInsnNode call) throws ReflectiveOperationException {
    Method named = locks.resolve(call.owner, call);
    if (named == null || call.name.equals("<init>") || isLeftInPlace(named)) {
      boolean reachable = named != null ? !named.is(ACC_PRIVATE) : !callsSuper(call);
      if (!reachable) {
        throw new NoSuchMethodException(call.owner + '.' + call.name + " cannot be reached");
      }
      return (MethodInsnNode) call.clone(null);
    }
    Map<String, Method> targets = locks.targetsOf(call);
    Method only = targets.get(call.owner);
    return only != null ? copy(only) : dispatcher(call, targets);
  }

  /**
   * An entry can be overridden, and forks by itself. A thread should be seen to park in the JDK.
   */
  private boolean isLeftInPlace(Method method) {
    return locks.isEntry(method) || (locks.isWaitLoop(method) && !method.is(ACC_PRIVATE));
  }

  private static boolean callsSuper(MethodInsnNode call) {
    return call.getOpcode() == INVOKESPECIAL && !call.name.equals("<init>");
  }

  /** Returns a call of the copy. */
  MethodInsnNode copy(Method method) throws ReflectiveOperationException {
    MethodNode code = method.code();
    String owner = method.type().name;
    MethodNode copy = start(owner, code.name, code.desc, !method.is(ACC_STATIC));
    if (written.add(copy.name + copy.desc)) {
      if (code.instructions.size() == 0 || method.is(ACC_SYNCHRONIZED)) {
        throw new NoSuchMethodException(copy.name + " cannot be copied");
      }
      copy.visibleAnnotations = code.visibleAnnotations;
      if (locks.isEntry(method)) {
        // Early passages are all traced, which would have the compiler take the copy for hot.
        copy.visitAnnotation("Ljdk/internal/vm/annotation/DontInline;", true);
      }
      copy.instructions = code.instructions;
      copy.tryCatchBlocks = code.tryCatchBlocks;
      for (AbstractInsnNode instruction : copy.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call) {
          copy.instructions.set(call, redirect(call));
        } else if (instruction instanceof FieldInsnNode access) {
          PrivateFields.unhide(copy.instructions, access);
        }
      }
      if (!method.is(ACC_STATIC)) {
        // A null receiver must throw here, and not crash the JVM in Unsafe.
        copy.instructions.insert(pushReceiversClass(new Code()).op(POP).list);
      }
      target.methods.add(copy);
    }
    return callTo(copy);
  }

  /** Tries each of the JDK's classes, and leaves any other receiver to the JVM. */
  private MethodInsnNode dispatcher(MethodInsnNode call, Map<String, Method> targets)
      throws ReflectiveOperationException {
    MethodNode dispatcher = start(call.owner, call.name + "$virtual", call.desc, true);
    if (written.add(dispatcher.name + dispatcher.desc)) {
      InsnList instructions = dispatcher.instructions;
      for (Map.Entry<String, Method> each : targets.entrySet()) {
        LabelNode next = new LabelNode();
        Code code = pushReceiversClass(new Code()).add(classConstant(each.getKey()));
        code.add(new JumpInsnNode(IF_ACMPNE, next));
        code.load(Code.OBJECT, 0).add(new TypeInsnNode(CHECKCAST, each.getKey()));
        Object[] locals = Code.localsAtEntry(call.owner, call.desc);
        code.forward(call.desc, copy(each.getValue())).add(next);
        instructions.add(code.add(new FrameNode(F_NEW, locals.length, locals, 0, null)).list);
      }
      instructions.add(new Code().load(Code.OBJECT, 0).forward(call.desc, call.clone(null)).list);
      target.methods.add(dispatcher);
    }
    return callTo(dispatcher);
  }

  private static Code pushReceiversClass(Code code) {
    return code.load(Code.OBJECT, 0)
        .add(
            new MethodInsnNode(
                INVOKEVIRTUAL, "java/lang/Object", "getClass", "()Ljava/lang/Class;", false));
  }

  /** Kept in a field, because a class constant has to be accessible. */
  private FieldInsnNode classConstant(String className) {
    String field = simpleName(className);
    String type = "Ljava/lang/Class;";
    if (written.add(field)) {
      target.fields.add(
          new FieldNode(ACC_PRIVATE | ACC_STATIC | ACC_FINAL, field, type, null, null));
      initializer
          .add(new LdcInsnNode(className.replace('/', '.')))
          .call("java/lang/Class", "forName", "(Ljava/lang/String;)" + type)
          .add(new FieldInsnNode(PUTSTATIC, TARGET, field, type));
    }
    return new FieldInsnNode(GETSTATIC, TARGET, field, type);
  }

  private static MethodNode start(String owner, String name, String descriptor, boolean receives) {
    String receiver = receives ? 'L' + ERASED.getOrDefault(owner, owner) + ';' : "";
    return new MethodNode(
        ACC_PUBLIC | ACC_STATIC,
        simpleName(owner) + '$' + name,
        '(' + receiver + descriptor.substring(1),
        null,
        null);
  }

  private static String simpleName(String className) {
    return className.substring(className.lastIndexOf('/') + 1);
  }

  private static MethodInsnNode callTo(MethodNode method) {
    return new MethodInsnNode(INVOKESTATIC, TARGET, method.name, method.desc, false);
  }

  /** The class file, with all that has been copied. */
  byte[] finish() {
    MethodNode init = new MethodNode(ACC_STATIC, "<clinit>", "()V", null, null);
    init.instructions = initializer.op(RETURN).list;
    target.methods.add(init);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    target.accept(new ClassRemapper(writer, new SimpleRemapper(Opcodes.ASM9, ERASED)));
    return writer.toByteArray();
  }
}
