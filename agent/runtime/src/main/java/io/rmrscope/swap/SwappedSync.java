package io.rmrscope.swap;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.V17;

import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.function.Supplier;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Writes the class that lets one of the JDK's locks, which can gain no field, carry a swapped lock.
 * Its superclass is private to the JDK's package, so no compiler will take this source, which is
 * that for a {@code ReentrantLock}:
 *
 * <pre>{@code
 * final class RmrscopeReentrantLockSync extends ReentrantLock.Sync implements Supplier<SwappedLock> {
 *   private final SwappedLock swappedLock;
 *
 *   static Sync choose(Sync sync, Object lock) {
 *     SwappedLock swappedLock = SwappedLock.choose(lock, sync);
 *     return swappedLock == null ? sync : new RmrscopeReentrantLockSync(swappedLock);
 *   }
 *   static SwappedLock swappedLock(Sync sync) {
 *     return sync instanceof RmrscopeReentrantLockSync swapped ? swapped.swappedLock : null;
 *   }
 *   public SwappedLock get() { return swappedLock; }
 *   private Object writeReplace() { return swappedLock.original; }
 * }
 * }</pre>
 */
final class SwappedSync {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type SYNCHRONIZER = Type.getType(AbstractOwnableSynchronizer.class);
  private static final String FIELD = "swappedLock";

  final Type sync;
  final Type swappedLock;
  final Type self;
  final Method choose;
  final Method swappedLockOf;

  private final Method constructor;
  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);

  SwappedSync(Swappable kind) {
    Class<?> lock = kind.lockClass();
    sync = Type.getObjectType(Type.getInternalName(lock) + "$Sync");
    swappedLock = Type.getType(kind.swappedLockClass());
    self =
        Type.getObjectType("java/util/concurrent/locks/Rmrscope" + lock.getSimpleName() + "Sync");
    choose = method("choose", sync, sync, OBJECT);
    swappedLockOf = method("swappedLock", swappedLock, sync);
    constructor = method("<init>", Type.VOID_TYPE, swappedLock);
  }

  /** Call it once. */
  byte[] classFile() {
    String[] interfaces = {Type.getInternalName(Supplier.class)};
    type.visit(
        V17,
        ACC_FINAL | ACC_SUPER,
        self.getInternalName(),
        null,
        sync.getInternalName(),
        interfaces);
    type.visitField(ACC_PRIVATE | ACC_FINAL, FIELD, swappedLock.getDescriptor(), null, null);
    writeConstructor();
    writeChoose();
    writeSwappedLockOf();
    end(loadingSwappedLock(ACC_PUBLIC, "get"));
    GeneratorAdapter replace = loadingSwappedLock(ACC_PRIVATE, "writeReplace");
    replace.getField(swappedLock, "original", SYNCHRONIZER);
    end(replace);
    return type.toByteArray();
  }

  private void writeConstructor() {
    GeneratorAdapter code = begin(ACC_PRIVATE, constructor);
    code.loadThis();
    code.invokeConstructor(sync, method("<init>", Type.VOID_TYPE));
    code.loadThis();
    code.loadArg(0);
    code.putField(self, FIELD, swappedLock);
    end(code);
  }

  private void writeChoose() {
    GeneratorAdapter code = begin(ACC_STATIC, choose);
    int chosen = code.newLocal(swappedLock);
    Label swapped = code.newLabel();
    code.loadArg(1);
    code.loadArg(0);
    code.invokeStatic(swappedLock, method("choose", swappedLock, OBJECT, SYNCHRONIZER));
    code.storeLocal(chosen);
    code.loadLocal(chosen);
    code.ifNonNull(swapped);
    code.loadArg(0);
    code.returnValue();
    code.mark(swapped);
    code.newInstance(self);
    code.dup();
    code.loadLocal(chosen);
    code.invokeConstructor(self, constructor);
    end(code);
  }

  private void writeSwappedLockOf() {
    GeneratorAdapter code = begin(ACC_STATIC, swappedLockOf);
    Label swapped = code.newLabel();
    code.loadArg(0);
    code.instanceOf(self);
    code.ifZCmp(GeneratorAdapter.NE, swapped);
    code.push((String) null);
    code.returnValue();
    code.mark(swapped);
    code.loadArg(0);
    code.checkCast(self);
    code.getField(self, FIELD, swappedLock);
    end(code);
  }

  private GeneratorAdapter loadingSwappedLock(int access, String name) {
    GeneratorAdapter code = begin(access, method(name, OBJECT));
    code.loadThis();
    code.getField(self, FIELD, swappedLock);
    return code;
  }

  private GeneratorAdapter begin(int access, Method method) {
    return new GeneratorAdapter(access, method, null, null, type);
  }

  private static void end(GeneratorAdapter code) {
    code.returnValue();
    code.endMethod();
  }

  private static Method method(String name, Type result, Type... arguments) {
    return new Method(name, result, arguments);
  }
}
