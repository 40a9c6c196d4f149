package io.rmrscope.swap;

import static io.rmrscope.swap.SwappedSync.LOCK;
import static io.rmrscope.swap.SwappedSync.STAND_IN;
import static io.rmrscope.swap.SwappedSync.SYNC;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.probe.StandIn;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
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
 * Rewrites {@code ReentrantLock} so that its constructors ask for a stand-in, and its methods pass
 * to the stand-in if there is one.
 *
 * <p>It is installed before the weaver, whose probes then wrap the redirection. It is never
 * removed, because a swapped lock may be held when the agent detaches.
 */
final class Redirector implements ClassFileTransformer {
  private static final Method TO_STRING = Method.getMethod("String toString()");
  private static final Method DESCRIBE =
      new Method("describe", Type.getType(String.class), new Type[] {LOCK});

  /** The most stack that inserted code uses: a stand-in, a timeout and its unit. */
  private static final int MAX_STACK = 4;

  private static boolean installed;

  private final Set<Method> redirected = new HashSet<>();
  private volatile boolean rewritten;

  /** Fails on a JDK whose lock has a method that no stand-in could answer. */
  private Redirector() throws NoSuchMethodException {
    for (java.lang.reflect.Method method : ReentrantLock.class.getDeclaredMethods()) {
      if ((method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0) {
        if (!Method.getMethod(method).equals(TO_STRING)) {
          var unused =
              StandIn.class.getDeclaredMethod(method.getName(), method.getParameterTypes());
        }
        redirected.add(Method.getMethod(method));
      }
    }
  }

  static synchronized void install(Instrumentation instrumentation)
      throws ReflectiveOperationException, UnmodifiableClassException {
    if (installed) {
      return;
    }
    Redirector redirector = new Redirector();
    MethodHandles.Lookup lookup =
        MethodHandles.privateLookupIn(ReentrantLock.class, MethodHandles.lookup());
    lookup.ensureInitialized(lookup.defineClass(SwappedSync.classFile()));
    instrumentation.addTransformer(redirector, true);
    try {
      instrumentation.retransformClasses(ReentrantLock.class);
      installed = redirector.rewritten;
    } finally {
      if (!installed) {
        instrumentation.removeTransformer(redirector);
      }
    }
    if (!installed) {
      throw new UnmodifiableClassException("the class file of ReentrantLock could not be read");
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] file) {
    if (loaded != ReentrantLock.class) {
      return null;
    }
    ClassReader reader = ClassFiles.reader(file);
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    for (MethodNode method : type.methods) {
      if (method.name.equals("<init>")) {
        choose(method);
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
  private static void choose(MethodNode constructor) {
    for (AbstractInsnNode instruction : constructor.instructions.toArray()) {
      if (instruction instanceof FieldInsnNode field
          && field.getOpcode() == Opcodes.PUTFIELD
          && field.name.equals("sync")) {
        MethodNode call = new MethodNode();
        GeneratorAdapter code = new GeneratorAdapter(call, 0, constructor.name, constructor.desc);
        code.loadThis(); // [this, sync, this]
        code.invokeStatic(SwappedSync.TYPE, SwappedSync.CHOOSE); // [this, sync]
        constructor.instructions.insertBefore(field, call.instructions);
      }
    }
  }

  /** Writes {@code if (standIn(sync) != null) return standIn(sync).method(args)}. */
  private static InsnList pass(MethodNode target) {
    Method method = new Method(target.name, target.desc);
    MethodNode prologue = new MethodNode();
    GeneratorAdapter code = new GeneratorAdapter(target.access, method, prologue);
    Label unswapped = new Label();
    code.loadThis();
    code.getField(LOCK, "sync", SYNC);
    code.invokeStatic(SwappedSync.TYPE, SwappedSync.STAND_IN_OF); // [standIn]
    code.dup();
    code.ifNull(unswapped); // [standIn]
    if (method.equals(TO_STRING)) {
      code.loadThis();
      code.invokeVirtual(STAND_IN, DESCRIBE);
    } else {
      code.loadArgs();
      code.invokeVirtual(STAND_IN, method);
    }
    code.returnValue();
    code.mark(unswapped);
    Object[] locals = locals(method);
    Object[] stack = {STAND_IN.getInternalName()};
    prologue.visitFrame(Opcodes.F_NEW, locals.length, locals, stack.length, stack);
    code.pop(); // []
    return prologue.instructions;
  }

  /** Every parameter of the lock's methods is a long or an object. */
  private static Object[] locals(Method method) {
    List<Object> locals = new ArrayList<>(List.of(LOCK.getInternalName()));
    for (Type argument : method.getArgumentTypes()) {
      locals.add(argument.equals(Type.LONG_TYPE) ? Opcodes.LONG : argument.getInternalName());
    }
    return locals.toArray();
  }
}
