package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.config.ClassPatterns;
import io.rmrscope.weave.JdkLocks.Method;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Woven copies of the entries and fast paths of the running JDK's locks, as in Arnold and Ryder, "A
 * Framework for Reducing the Cost of Instrumented Code".
 *
 * <p>Probes that do nothing are not free. Once each has been taken, the compiler keeps a call
 * beside every access and spills registers around them all, which doubles the time of an
 * uncontended passage. With the probes in a copy, the original needs one test.
 */
final class TracedCopies {
  /** The class of the copies cannot be unloaded, so the next attach has it too. */
  private static @Nullable TracedCopies defined;

  /** For each entry, its {@link io.rmrscope.probe.Op} and a call of its copy. */
  private final Map<String, Entry> entries = new HashMap<>();

  private final Set<String> fastPath = new HashSet<>();

  /** For each method that can lead to the fast path, a call that leads to the copies instead. */
  private final Map<String, MethodInsnNode> redirects = new HashMap<>();

  /** The names and descriptors of those that mean the same in any subclass of a synchronizer. */
  private final Set<String> inheritedFinals = new HashSet<>();

  private final Map<String, String> superclasses = new HashMap<>();

  /** The fingerprint of each class in the JDK's files. */
  private final Map<String, Integer> fingerprints = new HashMap<>();

  private record Entry(int op, MethodInsnNode copy) {}

  private TracedCopies() {}

  /** Defines the copies, unless that has been done. */
  static synchronized TracedCopies get() throws IOException, ReflectiveOperationException {
    if (defined == null) {
      TracedCopies copies = new TracedCopies();
      MethodHandles.Lookup lookup =
          MethodHandles.privateLookupIn(Lock.class, MethodHandles.lookup());
      lookup.ensureInitialized(lookup.defineClass(copies.generate()));
      defined = copies;
    }
    return defined;
  }

  private byte[] generate() throws IOException, ReflectiveOperationException {
    JdkLocks locks = new JdkLocks();
    Fields fields = new Fields(new ClassFiles((ClassLoader) null), new HashMap<>());
    for (String root : LockCode.JDK_ROOTS) {
      for (Class<?> type : Class.forName(root.replace('/', '.'), false, null).getNestMembers()) {
        weaveInto(locks, type, fields);
      }
    }
    fastPath.addAll(locks.fastPath().keySet());
    MethodCopier copier = new MethodCopier(locks);
    for (Method method : locks.methods()) {
      int opcode = method.is(Opcodes.ACC_STATIC) ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
      MethodInsnNode call =
          new MethodInsnNode(opcode, method.type().name, method.code().name, method.code().desc);
      if (locks.isEntry(method)) {
        entries.put(method.key(), new Entry(locks.opOf(method), copier.copy(method)));
      } else if (leadsToFastPath(locks.targetsOf(call))) {
        redirects.put(method.key(), copier.redirect(call));
        if (method.is(Opcodes.ACC_FINAL)
            && method.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
            && (method.type().access & Opcodes.ACC_PUBLIC) != 0) {
          inheritedFinals.add(call.name + call.desc);
        }
      }
    }
    return copier.finish();
  }

  private boolean leadsToFastPath(Map<String, Method> targets) {
    for (Method target : targets.values()) {
      if (fastPath.contains(target.key())) {
        return true;
      }
    }
    return false;
  }

  private void weaveInto(JdkLocks locks, Class<?> type, Fields fields) throws IOException {
    String name = Type.getInternalName(type);
    ClassReader reader;
    try (InputStream file = Lock.class.getModule().getResourceAsStream(name + ".class")) {
      if (file == null) {
        throw new IOException("the JDK has no file for " + name);
      }
      reader = ClassFiles.reader(file.readAllBytes());
    }
    ClassWeaver weaver = new ClassWeaver(reader, fields);
    ClassNode node = weaver.type();
    fingerprints.put(name, fingerprintOf(node));
    superclasses.put(name, node.superName);
    ClassPatterns none = new ClassPatterns(List.of());
    LockCode rules = new LockCode(none, none);
    int traits = rules.verdict(name, rules.traitsOf(type), null, false);
    Boundaries usual = new Boundaries(List.of(), List.of());
    List<Integer> ops = new ArrayList<>();
    for (MethodNode method : node.methods) {
      ops.add(usual.of(name, traits, method));
    }
    weaver.weaveMethods(Form.IN_PLACE, usual, traits, false);
    locks.add(node, ops);
  }

  /** Of its opcodes and the targets of its calls, in any order of methods. */
  static int fingerprintOf(ClassNode type) {
    int sum = 0;
    for (MethodNode method : type.methods) {
      int hash = 0;
      for (AbstractInsnNode instruction : method.instructions) {
        hash = instruction.getOpcode() >= 0 ? 31 * hash + instruction.getOpcode() : hash;
        if (instruction instanceof MethodInsnNode call) {
          hash += 31 * call.owner.hashCode() + call.name.hashCode();
        }
      }
      sum += hash;
    }
    return sum;
  }

  /** False for one of the JDK's lock classes whose code is no longer that of its file. */
  boolean isOf(String className, int fingerprint) {
    return fingerprints.getOrDefault(className, fingerprint) == fingerprint;
  }

  /** The internal names of the classes that were copied from. */
  Set<String> originals() {
    return fingerprints.keySet();
  }

  /** A call of an entry's copy. Null for any other method, or if the options give another op. */
  @Nullable MethodInsnNode ofEntry(String owner, MethodNode method, int op) {
    Entry entry = entries.get(JdkLocks.keyOf(owner, method.name, method.desc));
    return entry == null || entry.op != op ? null : (MethodInsnNode) entry.copy.clone(null);
  }

  boolean isOnFastPath(String owner, MethodNode method) {
    return fastPath.contains(JdkLocks.keyOf(owner, method.name, method.desc));
  }

  /** What woven code is to call instead, so that the callee's accesses are seen. Or else null. */
  @Nullable MethodInsnNode redirect(MethodInsnNode call, ClassFiles classes) {
    boolean anyMethod =
        superclasses.containsKey(call.owner) && call.getOpcode() != Opcodes.INVOKESPECIAL;
    if (!anyMethod && !inheritedFinals.contains(call.name + call.desc)) {
      return null;
    }
    String owner = classes.jdkSuperclass(call.owner);
    for (; owner != null; owner = superclasses.get(owner)) {
      MethodInsnNode copy = redirects.get(JdkLocks.keyOf(owner, call.name, call.desc));
      if (copy != null) {
        return (MethodInsnNode) copy.clone(null);
      }
    }
    return null;
  }
}
