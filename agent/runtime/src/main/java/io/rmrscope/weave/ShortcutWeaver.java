package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.probe.Shortcut;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Generates the {@link Shortcut} from the running JDK's own class files, and leads {@code
 * ReentrantLock} through it. Where either step fails, the lock is woven like any other. So it is
 * once another agent works on the synchronizer, because the copy would go round that agent's code.
 */
final class ShortcutWeaver {
  private static final String SHORTCUT = Type.getInternalName(Shortcut.class);
  static final String LOCK = LockCode.JDK_LOCKS + "ReentrantLock";
  private static final String SYNC = LOCK + "$Sync";
  private static final String QUEUED = LockCode.JDK_LOCKS + "AbstractQueuedSynchronizer";

  private static final List<String> FAMILY =
      List.of(
          LOCK + "$NonfairSync",
          LOCK + "$FairSync",
          SYNC,
          QUEUED,
          LockCode.JDK_LOCKS + "AbstractOwnableSynchronizer");

  /** How many instructions each class of the family has in the JDK's files. */
  private static final Map<String, Integer> ORIGINAL_SIZES = new ConcurrentHashMap<>();

  private volatile boolean withdrawn;

  /** Does nothing after the first time. Call it before the JDK's locks are woven. */
  static void install() throws IOException, ReflectiveOperationException {
    if (!Shortcut.isInstalled()) {
      MethodHandles.Lookup lookup =
          MethodHandles.privateLookupIn(Lock.class, MethodHandles.lookup());
      Shortcut.install((Shortcut) lookup.defineClass(generate()).getConstructor().newInstance());
    }
  }

  /**
   * Looks at a class that is about to be woven, and returns whether that ends the shortcut's use.
   * An agent ahead of this one shows in the code. One behind it shows only by its asking.
   *
   * @param unasked whether someone else is having the class transformed again
   */
  boolean withdrawsFor(ClassNode type, boolean unasked) {
    Integer original = ORIGINAL_SIZES.get(type.name);
    if (withdrawn || original == null || (!unasked && original == size(type))) {
      return false;
    }
    withdrawn = true;
    return true;
  }

  private static int size(ClassNode type) {
    int size = 0;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        size += instruction.getOpcode() >= 0 ? 1 : 0;
      }
    }
    return size;
  }

  /**
   * Returns whether the method was led through the shortcut. It is not if it does more than call
   * its synchronizer, as it does under {@code swap} or after another agent has changed it.
   */
  boolean weave(ClassNode type, MethodNode method) {
    if (!type.name.equals(LOCK) || withdrawn || !Shortcut.isInstalled()) {
      return false;
    }
    List<MethodInsnNode> calls = new ArrayList<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call) {
        calls.add(call);
      }
    }
    if (calls.size() != 1 || !calls.get(0).owner.equals(SYNC)) {
      return false;
    }
    MethodInsnNode call = calls.get(0);
    Code code = new Code().load(Code.OBJECT, 0);
    switch (method.name + ':' + call.name + call.desc) {
      case "lock:lock()V" -> code.call(SHORTCUT, "lock", "(L" + QUEUED + ";O)V");
      case "unlock:release(I)Z" -> code.call(SHORTCUT, "unlock", "(L" + QUEUED + ";IO)Z");
      default -> {
        return false;
      }
    }
    method.instructions.insert(call, code.list);
    method.instructions.remove(call);
    return true;
  }

  private static byte[] generate() throws IOException, ReflectiveOperationException {
    ClassNode type = new ClassNode();
    type.visit(V17, ACC_PUBLIC | ACC_FINAL | ACC_SUPER, SHORTCUT + "Copy", null, SHORTCUT, null);
    MethodNode constructor = new MethodNode(ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(ALOAD, 0);
    constructor.visitMethodInsn(INVOKESPECIAL, SHORTCUT, "<init>", "()V", false);
    constructor.visitInsn(RETURN);
    type.methods.add(constructor);

    PlainCopy copy = new PlainCopy(type, family());
    implementByCopy(type, copy, "initialTryLock", "()Z");
    implementByCopy(type, copy, "release", "(I)Z");
    implement(type, "wovenLock", "()V", onSync("lock", "()V"));
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static void implementByCopy(
      ClassNode type, PlainCopy copy, String name, String descriptor)
      throws ReflectiveOperationException {
    MethodInsnNode call = copy.redirect(onSync(name, descriptor));
    if (call.owner.equals(SYNC)) {
      throw new NoSuchMethodException(SYNC + '.' + name);
    }
    // As in the JDK, a stack overflow must not come between the state's write and the owner's.
    implement(type, name, descriptor, call)
        .visitAnnotation("Ljdk/internal/vm/annotation/ReservedStackAccess;", true);
  }

  private static MethodInsnNode onSync(String name, String descriptor) {
    return new MethodInsnNode(INVOKEVIRTUAL, SYNC, name, descriptor, false);
  }

  private static MethodNode implement(
      ClassNode type, String name, String rest, MethodInsnNode call) {
    String descriptor = PlainCopy.taking(QUEUED, rest);
    MethodNode method = new MethodNode(ACC_PUBLIC, name, descriptor, null, null);
    PlainCopy.forward(method, 1, SYNC, rest, call);
    type.methods.add(method);
    return method;
  }

  private static List<ClassNode> family() throws IOException {
    List<ClassNode> family = new ArrayList<>();
    for (String name : FAMILY) {
      try (InputStream file = Lock.class.getModule().getResourceAsStream(name + ".class")) {
        if (file == null) {
          throw new IOException("the JDK has no file for " + name);
        }
        ClassNode type = new ClassNode();
        ClassFiles.reader(file.readAllBytes()).accept(type, ClassReader.SKIP_DEBUG);
        ORIGINAL_SIZES.put(name, size(type));
        family.add(type);
      }
    }
    return family;
  }
}
