package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.Flow;
import io.rmrscope.config.ClassPatterns;
import io.rmrscope.config.Options;
import io.rmrscope.probe.HolderProbes;
import io.rmrscope.probe.Op;
import io.rmrscope.probe.Session;
import io.rmrscope.text.JdkClasses;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Weaves the methods of pools, and nothing else in them: a pool is no lock code. A pool can park
 * anywhere, so {@code LockSupport} is woven too.
 */
public final class PoolWeaver implements ClassFileTransformer {
  private static final String CONCURRENT = "java.util.concurrent.";

  public final PoolMethods methods;

  private final Instrumentation instrumentation;
  private final Weaver weaver;
  private final List<String> named;

  /** Each class and method that was woven as a borrow, as a frame of it would have them. */
  private final Set<StackTraceElement> borrows = ConcurrentHashMap.newKeySet();

  private volatile @Nullable Session session;
  private volatile boolean parksWoven;

  public PoolWeaver(Instrumentation instrumentation, Weaver weaver, Options options) {
    this.instrumentation = instrumentation;
    this.weaver = weaver;
    named = options.pools();
    methods = new PoolMethods(options);
  }

  public void start(Session started) {
    session = started;
    instrumentation.addTransformer(this, true);
    weaver.retransform(loadedPools());
    if (!named.isEmpty() || weaver.woven.hasPools()) {
      weaveParks();
    }
  }

  /** For a thread of the agent's, as soon as it runs, so that {@code main} need not wait for it. */
  public void weaveParks() {
    if (!parksWoven && session != null) {
      parksWoven = true;
      weaver.retransform(List.of(LockSupport.class));
    }
  }

  public void stop() {
    session = null;
    instrumentation.removeTransformer(this);
    List<Class<?>> classes = loadedPools();
    if (parksWoven) {
      classes.add(LockSupport.class);
    }
    weaver.retransform(classes);
    HolderProbes.hasPools = false;
  }

  /** The values of {@code pools} that have matched no method so far. */
  public List<String> unmatched() {
    List<String> unmatched = new ArrayList<>();
    for (String pool : named) {
      if (borrows.stream()
          .noneMatch(
              m -> ClassPatterns.matches(pool, m.getClassName() + '#' + m.getMethodName()))) {
        unmatched.add(pool);
      }
    }
    return unmatched;
  }

  private List<Class<?>> loadedPools() {
    List<Class<?>> pools = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (mayWeave(type.getName(), type.getClassLoader())
          && instrumentation.isModifiableClass(type)) {
        pools.add(type);
      }
    }
    return pools;
  }

  /** Of the JDK, only its queues and the like can be pools: the probes use the rest. */
  private boolean mayWeave(String className, @Nullable ClassLoader loader) {
    return loader != PoolWeaver.class.getClassLoader()
        && (!JdkClasses.contains(className) || isJdkQueue(className))
        && methods.mayHave(className);
  }

  private static boolean isJdkQueue(String className) {
    return className.startsWith(CONCURRENT)
        && className.lastIndexOf('.') < CONCURRENT.length()
        && className.indexOf('$') < 0
        && (className.endsWith("Queue")
            || className.endsWith("Deque")
            || className.endsWith("Exchanger"));
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] file) {
    Session running = session;
    boolean parks = loaded == LockSupport.class && parksWoven;
    if (running == null || name == null || !(parks || mayWeave(name.replace('/', '.'), loader))) {
      return null;
    }
    boolean wasMuted = running.mute(true);
    try {
      ClassReader reader = ClassFiles.reader(file);
      ClassNode type = new ClassNode();
      reader.accept(type, ClassReader.EXPAND_FRAMES);
      if (!weave(type, parks)) {
        return null;
      }
      ClassWriter writer = new ClassWriter(reader, 0);
      type.accept(writer);
      return writer.toByteArray();
    } catch (Throwable t) {
      weaver.notWoven(name, t);
      return null;
    } finally {
      running.mute(wasMuted);
    }
  }

  /** Returns whether the class has anything to weave. */
  private boolean weave(ClassNode type, boolean parks) {
    String className = type.name.replace('/', '.');
    Set<String> boundaries = new HashSet<>();
    int returns = methods.seesReturns(type) ? 0 : Op.NO_RETURN;
    for (MethodNode method : type.methods) {
      int op = methods.of(className, method.name);
      boolean hasCode = method.instructions.size() > 0 && (method.access & Opcodes.ACC_BRIDGE) == 0;
      if (op != Boundaries.NONE && hasCode && !parks) {
        new BoundaryWeaver(type, method, op | returns).weave(false);
        boundaries.add(method.name + method.desc);
        if (Op.kind(op) == Op.ACQUIRE) {
          borrows.add(new StackTraceElement(className, method.name, null, -1));
        }
      }
      method.maxStack += Code.MAX_STACK;
    }
    if (boundaries.isEmpty() && !parks && !PoolMethods.isWaitedIn(className)) {
      return false;
    }
    for (MethodNode method : type.methods) {
      weaveSleeps(method, parks);
      if (method.name.equals("<init>")
          && !boundaries.isEmpty()
          && !PoolMethods.isAnonymousPart(type)) {
        weaveBirth(type, method);
      }
      if ((type.version & 0xffff) < Opcodes.V1_5) {
        Code.replaceClassConstants(method.instructions);
      }
    }
    if (!boundaries.isEmpty()) {
      HolderProbes.hasPools = true;
      weaver.woven.pools.put(className, boundaries);
      if (PoolMethods.isAnonymousPart(type)) {
        weaver.woven.pools.putIfAbsent(
            className.substring(0, className.lastIndexOf('$')), Set.of());
      }
    }
    return true;
  }

  /** In {@code LockSupport}, before the blocker is set: the probe itself may park. */
  private static void weaveSleeps(MethodNode method, boolean parks) {
    if (parks && method.name.startsWith("park") && (method.access & Opcodes.ACC_PUBLIC) != 0) {
      method.instructions.insert(new Code().holders("sleeping", "()V").list);
    }
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call && WaitWeaver.isObjectWait(call)) {
        method.instructions.insertBefore(call, new Code().holders("sleeping", "()V").list);
      }
    }
  }

  /** As early as can be, since a pool may borrow from itself while it is being made. */
  private static void weaveBirth(ClassNode type, MethodNode constructor) {
    Flow flow = new Flow(type.name, constructor);
    for (int index = 0; index < flow.size(); index++) {
      if (flow.instruction(index) instanceof MethodInsnNode call
          && call.name.equals("<init>")
          && call.owner.equals(type.superName)
          && flow.receiver(index).isThis()) {
        Code made = new Code().load(Code.OBJECT, 0).push(type.name.hashCode() & Short.MAX_VALUE);
        constructor.instructions.insert(call, made.probe("made", "(OI)V").list);
      }
    }
  }
}
