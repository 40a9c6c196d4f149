package io.rmrscope.weave;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Narrows the part of a {@code ReentrantLock}'s acquire that may use the JVM's reserved stack.
 *
 * <p>A stack overflow in such a part is put off until its end, when the lock is held. The JDK marks
 * the whole acquire, which has the wait loop and so the deep frames of its probes. Marking only the
 * attempts, as its other locks do, still keeps the state and the owner together, and lets the wait
 * loop throw as it begins.
 */
final class ReservedStack {
  private static final String MARK = "Ljdk/internal/vm/annotation/ReservedStackAccess;";
  private static final String FIRST_ATTEMPT = "initialTryLock";

  private ReservedStack() {}

  static void narrow(String owner, MethodNode method) {
    if (!owner.startsWith(LockCode.JDK_LOCKS + "ReentrantLock$")) {
      return;
    }
    boolean attempts = method.name.equals(FIRST_ATTEMPT) || method.name.equals("tryAcquire");
    if (attempts || callsFirstAttempt(method)) {
      List<AnnotationNode> annotations = new ArrayList<>();
      for (int i = 0;
          method.visibleAnnotations != null && i < method.visibleAnnotations.size();
          i++) {
        if (!method.visibleAnnotations.get(i).desc.equals(MARK)) {
          annotations.add(method.visibleAnnotations.get(i));
        }
      }
      if (attempts) {
        annotations.add(new AnnotationNode(MARK));
      }
      method.visibleAnnotations = annotations;
    }
  }

  private static boolean callsFirstAttempt(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call && call.name.equals(FIRST_ATTEMPT)) {
        return true;
      }
    }
    return false;
  }
}
