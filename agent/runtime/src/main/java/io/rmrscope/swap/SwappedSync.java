package io.rmrscope.swap;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.V17;

import io.rmrscope.probe.StandIn;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Writes the class that lets a {@code ReentrantLock}, which can gain no field, carry a stand-in.
 * Its superclass is private to the JDK's package, so no compiler will take this source:
 *
 * <pre>{@code
 * final class RmrscopeSwappedSync extends ReentrantLock.Sync implements Supplier<StandIn> {
 *   private final StandIn standIn;
 *
 *   static Sync choose(Sync sync, ReentrantLock lock) {
 *     StandIn standIn = StandIn.choose(lock, sync);
 *     return standIn == null ? sync : new RmrscopeSwappedSync(standIn);
 *   }
 *   static StandIn standIn(Sync sync) {
 *     return sync instanceof RmrscopeSwappedSync swapped ? swapped.standIn : null;
 *   }
 *   public StandIn get() { return standIn; }
 *   private Object writeReplace() { return standIn.original; }
 * }
 * }</pre>
 */
final class SwappedSync {
  static final Type LOCK = Type.getType(ReentrantLock.class);
  static final Type SYNC = Type.getObjectType(LOCK.getInternalName() + "$Sync");
  static final Type STAND_IN = Type.getType(StandIn.class);
  static final Type TYPE = Type.getObjectType("java/util/concurrent/locks/RmrscopeSwappedSync");
  static final Method CHOOSE = method("choose", SYNC, SYNC, LOCK);
  static final Method STAND_IN_OF = method("standIn", STAND_IN, SYNC);

  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type SYNCHRONIZER = Type.getType(AbstractQueuedSynchronizer.class);
  private static final Method CONSTRUCTOR = method("<init>", Type.VOID_TYPE, STAND_IN);
  private static final String FIELD = "standIn";

  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);

  private SwappedSync() {}

  static byte[] classFile() {
    return new SwappedSync().write();
  }

  private byte[] write() {
    String[] interfaces = {Type.getInternalName(Supplier.class)};
    type.visit(
        V17,
        ACC_FINAL | ACC_SUPER,
        TYPE.getInternalName(),
        null,
        SYNC.getInternalName(),
        interfaces);
    type.visitField(ACC_PRIVATE | ACC_FINAL, FIELD, STAND_IN.getDescriptor(), null, null);
    writeConstructor();
    writeChoose();
    writeStandInOf();
    end(loadingStandIn(ACC_PUBLIC, "get"));
    GeneratorAdapter replace = loadingStandIn(ACC_PRIVATE, "writeReplace");
    replace.getField(STAND_IN, "original", SYNCHRONIZER);
    end(replace);
    return type.toByteArray();
  }

  private void writeConstructor() {
    GeneratorAdapter code = begin(ACC_PRIVATE, CONSTRUCTOR);
    code.loadThis();
    code.invokeConstructor(SYNC, method("<init>", Type.VOID_TYPE));
    code.loadThis();
    code.loadArg(0);
    code.putField(TYPE, FIELD, STAND_IN);
    end(code);
  }

  private void writeChoose() {
    GeneratorAdapter code = begin(ACC_STATIC, CHOOSE);
    int standIn = code.newLocal(STAND_IN);
    Label swapped = code.newLabel();
    code.loadArg(1);
    code.loadArg(0);
    code.invokeStatic(STAND_IN, method("choose", STAND_IN, LOCK, SYNCHRONIZER));
    code.storeLocal(standIn);
    code.loadLocal(standIn);
    code.ifNonNull(swapped);
    code.loadArg(0);
    code.returnValue();
    code.mark(swapped);
    code.newInstance(TYPE);
    code.dup();
    code.loadLocal(standIn);
    code.invokeConstructor(TYPE, CONSTRUCTOR);
    end(code);
  }

  private void writeStandInOf() {
    GeneratorAdapter code = begin(ACC_STATIC, STAND_IN_OF);
    Label swapped = code.newLabel();
    code.loadArg(0);
    code.instanceOf(TYPE);
    code.ifZCmp(GeneratorAdapter.NE, swapped);
    code.push((String) null);
    code.returnValue();
    code.mark(swapped);
    code.loadArg(0);
    code.checkCast(TYPE);
    code.getField(TYPE, FIELD, STAND_IN);
    end(code);
  }

  private GeneratorAdapter loadingStandIn(int access, String name) {
    GeneratorAdapter code = begin(access, method(name, OBJECT));
    code.loadThis();
    code.getField(TYPE, FIELD, STAND_IN);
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
