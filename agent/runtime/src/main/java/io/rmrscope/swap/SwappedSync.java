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
 * Writes the class that lets one of the JDK's locks, which can gain no field, carry a stand-in. Its
 * superclass is private to the JDK's package, so no compiler will take this source, which is that
 * for a {@code ReentrantLock}:
 *
 * <pre>{@code
 * final class RmrscopeReentrantLockSync extends ReentrantLock.Sync implements Supplier<StandIn> {
 *   private final StandIn standIn;
 *
 *   static Sync choose(Sync sync, Object lock) {
 *     StandIn standIn = StandIn.choose(lock, sync);
 *     return standIn == null ? sync : new RmrscopeReentrantLockSync(standIn);
 *   }
 *   static StandIn standIn(Sync sync) {
 *     return sync instanceof RmrscopeReentrantLockSync swapped ? swapped.standIn : null;
 *   }
 *   public StandIn get() { return standIn; }
 *   private Object writeReplace() { return standIn.original; }
 * }
 * }</pre>
 */
final class SwappedSync {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type SYNCHRONIZER = Type.getType(AbstractOwnableSynchronizer.class);
  private static final String FIELD = "standIn";

  final Type sync;
  final Type standIn;
  final Type self;
  final Method choose;
  final Method standInOf;

  private final Method constructor;
  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);

  SwappedSync(Swappable kind) {
    Class<?> lock = kind.lockClass();
    sync = Type.getObjectType(Type.getInternalName(lock) + "$Sync");
    standIn = Type.getType(kind.standInClass());
    self =
        Type.getObjectType("java/util/concurrent/locks/Rmrscope" + lock.getSimpleName() + "Sync");
    choose = method("choose", sync, sync, OBJECT);
    standInOf = method("standIn", standIn, sync);
    constructor = method("<init>", Type.VOID_TYPE, standIn);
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
    type.visitField(ACC_PRIVATE | ACC_FINAL, FIELD, standIn.getDescriptor(), null, null);
    writeConstructor();
    writeChoose();
    writeStandInOf();
    end(loadingStandIn(ACC_PUBLIC, "get"));
    GeneratorAdapter replace = loadingStandIn(ACC_PRIVATE, "writeReplace");
    replace.getField(standIn, "original", SYNCHRONIZER);
    end(replace);
    return type.toByteArray();
  }

  private void writeConstructor() {
    GeneratorAdapter code = begin(ACC_PRIVATE, constructor);
    code.loadThis();
    code.invokeConstructor(sync, method("<init>", Type.VOID_TYPE));
    code.loadThis();
    code.loadArg(0);
    code.putField(self, FIELD, standIn);
    end(code);
  }

  private void writeChoose() {
    GeneratorAdapter code = begin(ACC_STATIC, choose);
    int chosen = code.newLocal(standIn);
    Label swapped = code.newLabel();
    code.loadArg(1);
    code.loadArg(0);
    code.invokeStatic(standIn, method("choose", standIn, OBJECT, SYNCHRONIZER));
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

  private void writeStandInOf() {
    GeneratorAdapter code = begin(ACC_STATIC, standInOf);
    Label swapped = code.newLabel();
    code.loadArg(0);
    code.instanceOf(self);
    code.ifZCmp(GeneratorAdapter.NE, swapped);
    code.push((String) null);
    code.returnValue();
    code.mark(swapped);
    code.loadArg(0);
    code.checkCast(self);
    code.getField(self, FIELD, standIn);
    end(code);
  }

  private GeneratorAdapter loadingStandIn(int access, String name) {
    GeneratorAdapter code = begin(access, method(name, OBJECT));
    code.loadThis();
    code.getField(self, FIELD, standIn);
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
