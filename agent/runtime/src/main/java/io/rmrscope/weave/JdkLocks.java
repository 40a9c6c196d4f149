package io.rmrscope.weave;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import io.rmrscope.probe.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The call graph of the JDK's lock code, as woven.
 *
 * <p>An <em>entry</em> is a method by which an application uses a lock, a semaphore or a condition,
 * other than to await. The <em>fast path</em> is all that the entries reach without going through a
 * wait loop.
 */
final class JdkLocks {
  private final Map<String, ClassNode> classes = new LinkedHashMap<>();
  private final IdentityHashMap<MethodNode, Integer> ops = new IdentityHashMap<>();

  record Method(ClassNode type, MethodNode code) {
    String key() {
      return keyOf(type.name, code.name, code.desc);
    }

    boolean is(int access) {
      return (code.access & access) != 0;
    }
  }

  static String keyOf(String owner, String name, String descriptor) {
    return owner + '.' + name + descriptor;
  }

  /** {@code opsOfMethods} has the {@link Op} of each method, in their order. */
  void add(ClassNode type, List<Integer> opsOfMethods) {
    classes.put(type.name, type);
    for (int i = 0; i < opsOfMethods.size(); i++) {
      ops.put(type.methods.get(i), opsOfMethods.get(i));
    }
  }

  int opOf(Method method) {
    return ops.getOrDefault(method.code, Boundaries.NONE);
  }

  List<Method> methods() {
    List<Method> all = new ArrayList<>();
    for (ClassNode type : classes.values()) {
      for (MethodNode code : type.methods) {
        all.add(new Method(type, code));
      }
    }
    return all;
  }

  /** A conversion of a stamp is always followed, and {@code toString} calls its superclass's. */
  boolean isEntry(Method method) {
    int kind = Op.kind(opOf(method));
    String name = method.code.name;
    return (method.type.access & (ACC_PUBLIC | ACC_ABSTRACT)) == ACC_PUBLIC
        && (method.is(ACC_PUBLIC | ACC_PROTECTED) || kind == Op.RELEASE)
        && !method.is(ACC_STATIC | ACC_BRIDGE)
        && makesACall(method)
        && kind != Op.CONVERT
        && !name.equals("<init>")
        && !name.equals("toString")
        && !name.startsWith("await");
  }

  /** A woven method that does not, such as a getter of a final field, has no access to trace. */
  private static boolean makesACall(Method method) {
    for (AbstractInsnNode instruction : method.code.instructions) {
      if (instruction instanceof MethodInsnNode) {
        return true;
      }
    }
    return false;
  }

  boolean isWaitLoop(Method method) {
    return Op.kind(opOf(method)) == Op.QUEUE;
  }

  /** By their keys, without the entries. */
  Map<String, Method> fastPath() {
    Map<String, Method> reached = new HashMap<>();
    for (Method method : methods()) {
      if (isEntry(method)) {
        reachFrom(method, reached);
      }
    }
    return reached;
  }

  private void reachFrom(Method caller, Map<String, Method> reached) {
    for (AbstractInsnNode instruction : caller.code.instructions) {
      if (instruction instanceof MethodInsnNode call && !call.name.equals("<init>")) {
        for (Method callee : targetsOf(call).values()) {
          if (!isEntry(callee)
              && !isWaitLoop(callee)
              && reached.put(callee.key(), callee) == null) {
            reachFrom(callee, reached);
          }
        }
      }
    }
  }

  /**
   * What a call can run here. It is one method under the call's own class if nothing can override
   * that, and else one under each final class that the receiver can have.
   */
  Map<String, Method> targetsOf(MethodInsnNode call) {
    Map<String, Method> targets = new LinkedHashMap<>();
    Method named = resolve(call.owner, call);
    if (named != null && isFixed(call, named)) {
      targets.put(call.owner, named);
    } else if (named != null) {
      for (ClassNode type : classes.values()) {
        Method own = resolve(type.name, call);
        if ((type.access & ACC_FINAL) != 0 && own != null && isBelow(type, call.owner)) {
          targets.put(type.name, own);
        }
      }
    }
    return targets;
  }

  private static boolean isFixed(MethodInsnNode call, Method named) {
    return call.getOpcode() != INVOKEVIRTUAL || named.is(ACC_FINAL | ACC_PRIVATE);
  }

  /** The method that an object of the class {@code owner} has for the call. */
  @Nullable Method resolve(String owner, MethodInsnNode call) {
    for (ClassNode type = classes.get(owner); type != null; type = classes.get(type.superName)) {
      for (MethodNode code : type.methods) {
        if (code.name.equals(call.name) && code.desc.equals(call.desc)) {
          return new Method(type, code);
        }
      }
    }
    return null;
  }

  private boolean isBelow(ClassNode start, String superclass) {
    ClassNode type = start;
    while (type != null && !type.name.equals(superclass)) {
      type = classes.get(type.superName);
    }
    return type != null;
  }
}
