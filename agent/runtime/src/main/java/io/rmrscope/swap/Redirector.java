package io.rmrscope.swap;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.probe.SwappedLock;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/**
 * Rewrites one of the JDK's lock classes so that its constructors ask for a swapped lock, and its
 * methods pass to the swapped lock if there is one. A read-write lock's two sides share its
 * synchronizer, and each passes to a part of the swapped lock.
 *
 * <p>It is installed before the weaver, whose probes then wrap the redirection. It is never
 * removed, because a swapped lock may be held when the agent detaches.
 */
final class Redirector implements ClassFileTransformer {
  private static final Method TO_STRING = Method.getMethod("String toString()");
  private static final Method DESCRIBE = Method.getMethod("String describe(Object)");
  private static final Method SIDE_MADE = Method.getMethod("void sideMade(Object)");

  /** The most stack that inserted code uses: a swapped lock, a timeout and its unit. */
  private static final int MAX_STACK = 4;

  private static final Set<Swappable> INSTALLED = EnumSet.noneOf(Swappable.class);

  private final Class<?> lockClass;
  private final SwappedSync carrier;

  /** For a side of a read-write lock, the swapped lock's field that answers for it. */
  private final @Nullable String side;

  private final Type answerer;
  private final Set<Method> redirected = new HashSet<>();
  private volatile boolean rewritten;

  /** Fails on a JDK whose lock has a method that no swapped lock could answer. */
  private Redirector(
      Class<?> lockClass, SwappedSync carrier, Class<?> answerer, @Nullable String side)
      throws NoSuchMethodException {
    this.lockClass = lockClass;
    this.carrier = carrier;
    this.answerer = Type.getType(answerer);
    this.side = side;
    for (java.lang.reflect.Method method : lockClass.getDeclaredMethods()) {
      boolean givesSide =
          method.getName().equals("readLock") || method.getName().equals("writeLock");
      if ((method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0 && !givesSide) {
        if (!Method.getMethod(method).equals(TO_STRING)) {
          var unused = answerer.getDeclaredMethod(method.getName(), method.getParameterTypes());
        }
        redirected.add(Method.getMethod(method));
      }
    }
  }

  static synchronized void install(Swappable kind, Instrumentation instrumentation)
      throws ReflectiveOperationException, UnmodifiableClassException {
    if (INSTALLED.contains(kind)) {
      return;
    }
    SwappedSync carrier = new SwappedSync(kind);
    List<Redirector> all = new ArrayList<>();
    if (kind == Swappable.READ_WRITE) {
      all.add(
          new Redirector(
              ReentrantReadWriteLock.ReadLock.class, carrier, SwappedLock.class, "read"));
      all.add(
          new Redirector(
              ReentrantReadWriteLock.WriteLock.class, carrier, SwappedLock.class, "write"));
    }
    all.add(new Redirector(kind.lockClass(), carrier, kind.swappedLockClass(), null));
    MethodHandles.Lookup lookup =
        MethodHandles.privateLookupIn(kind.lockClass(), MethodHandles.lookup());
    lookup.ensureInitialized(lookup.defineClass(carrier.classFile()));
    for (Redirector redirector : all) {
      redirector.rewrite(instrumentation);
    }
    INSTALLED.add(kind);
  }

  private void rewrite(Instrumentation instrumentation) throws UnmodifiableClassException {
    boolean done = false;
    instrumentation.addTransformer(this, true);
    try {
      instrumentation.retransformClasses(lockClass);
      done = rewritten;
    } finally {
      if (!done) {
        instrumentation.removeTransformer(this);
      }
    }
    if (!done) {
      throw new UnmodifiableClassException(
          "the class file of " + lockClass.getName() + " could not be read");
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] file) {
    if (loaded != lockClass) {
      return null;
    }
    ClassReader reader = ClassFiles.reader(file);
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    for (MethodNode method : type.methods) {
      if (method.name.equals("<init>") && side == null) {
        choose(method);
      } else if (method.name.equals("<init>")) {
        announce(method);
      } else if (redirected.contains(new Method(method.name, method.desc))) {
        method.instructions.insert(pass(method));
      }
      method.maxStack += MAX_STACK;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    type.accept(writer);
    byte[] bytes = writer.toByteArray();
    rewritten = true;
    return bytes;
  }

  /** Turns {@code sync = x} into {@code sync = choose(x, this)}. */
  private void choose(MethodNode constructor) {
    for (AbstractInsnNode instruction : constructor.instructions.toArray()) {
      if (instruction instanceof FieldInsnNode field
          && field.getOpcode() == Opcodes.PUTFIELD
          && field.name.equals("sync")) {
        MethodNode call = new MethodNode();
        GeneratorAdapter code = new GeneratorAdapter(call, 0, constructor.name, constructor.desc);
        code.loadThis(); // [this, sync, this]
        code.invokeStatic(carrier.self, carrier.choose); // [this, sync]
        constructor.instructions.insertBefore(field, call.instructions);
      }
    }
  }

  /** Ends a side's constructor with {@code sideMade(this)}. */
  private void announce(MethodNode constructor) {
    for (AbstractInsnNode instruction : constructor.instructions.toArray()) {
      if (instruction.getOpcode() == Opcodes.RETURN) {
        MethodNode call = new MethodNode();
        GeneratorAdapter code = new GeneratorAdapter(call, 0, constructor.name, constructor.desc);
        code.loadThis();
        code.invokeStatic(carrier.swappedLock, SIDE_MADE);
        constructor.instructions.insertBefore(instruction, call.instructions);
      }
    }
  }

  /** Writes {@code if (swappedLock(sync) != null) return swappedLock(sync).method(args)}. */
  private InsnList pass(MethodNode target) {
    Method method = new Method(target.name, target.desc);
    MethodNode prologue = new MethodNode();
    GeneratorAdapter code = new GeneratorAdapter(target.access, method, prologue);
    Label unswapped = new Label();
    code.loadThis();
    code.getField(Type.getType(lockClass), "sync", carrier.sync);
    code.invokeStatic(carrier.self, carrier.swappedLockOf); // [standIn]
    code.dup();
    code.ifNull(unswapped); // [standIn]
    if (side != null) {
      code.getField(carrier.swappedLock, side, answerer);
    }
    if (method.equals(TO_STRING)) {
      code.loadThis();
      code.invokeVirtual(answerer, DESCRIBE);
    } else {
      code.loadArgs();
      code.invokeVirtual(answerer, method);
    }
    code.returnValue();
    code.mark(unswapped);
    Object[] locals = locals(method);
    Object[] stack = {carrier.swappedLock.getInternalName()};
    prologue.visitFrame(Opcodes.F_NEW, locals.length, locals, stack.length, stack);
    code.pop(); // []
    return prologue.instructions;
  }

  /** Every parameter of the lock's methods is a long or an object. */
  private Object[] locals(Method method) {
    List<Object> locals = new ArrayList<>(List.of(Type.getInternalName(lockClass)));
    for (Type argument : method.getArgumentTypes()) {
      locals.add(argument.equals(Type.LONG_TYPE) ? Opcodes.LONG : argument.getInternalName());
    }
    return locals.toArray();
  }
}
