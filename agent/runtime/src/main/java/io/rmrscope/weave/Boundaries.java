package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassInfo;
import io.rmrscope.config.ClassPatterns;
import io.rmrscope.probe.Op;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;

/** The rules for which methods of lock code acquire and release. */
final class Boundaries {
  static final int NONE = 0;

  private static final List<String> USUAL_ACQUIRES =
      List.of("lock", "tryLock", "lockInterruptibly", "acquire", "tryAcquire", "enter");
  private static final List<String> USUAL_RELEASES = List.of("unlock", "release", "exit", "leave");

  private final List<String> acquires;
  private final List<String> releases;

  /** Each name is {@code method} or {@code CLASSPATTERN#method}. */
  Boundaries(List<String> acquires, List<String> releases) {
    this.acquires = acquires;
    this.releases = releases;
  }

  /** The {@link Op} of a method of class {@code owner}, or {@link #NONE}. */
  int of(String owner, int traits, MethodNode method) {
    if ((method.access & Opcodes.ACC_BRIDGE) != 0 || method.name.startsWith("<")) {
      return NONE;
    }
    if (owner.equals(LockCode.SEMAPHORE)) {
      return ofSemaphore(method.name);
    }
    int op =
        (method.access & Opcodes.ACC_STATIC) != 0 ? NONE : ofInstanceMethod(owner, traits, method);
    if (op == NONE && (traits & Traits.INCLUDED) != 0) {
      // For a class that is a lock anyway, only the names that the user gave are added.
      boolean usual = (traits & Traits.ANY_LOCK) == Traits.INCLUDED;
      if (named(acquires.isEmpty() && usual ? USUAL_ACQUIRES : acquires, owner, method)) {
        op = Op.ACQUIRE;
      } else if (named(releases.isEmpty() && usual ? USUAL_RELEASES : releases, owner, method)) {
        op = Op.RELEASE;
      }
    }
    if (Op.kind(op) == Op.ACQUIRE
        && method.name.startsWith("try")
        && method.desc.startsWith("()")) {
      op |= Op.TRIES_ONCE;
    }
    if (op == NONE || op == Op.AWAIT) {
      return op;
    } else if (owner.startsWith(LockCode.JDK_LOCKS) || owner.startsWith(LockCode.BRAVO_SIDES)) {
      return op | holdingOfStamp(op, method.name);
    }
    op |= method.desc.contains("TimeUnit;") || method.desc.contains("Duration;") ? Op.TIMED : 0;
    if (!owner.startsWith(LockCode.LIBRARY)) {
      return op | Op.FOREIGN | ((op & Op.STAMPED) == 0 ? Op.OWNERLESS : 0);
    }
    // The library's releases take no other lock, so the thread need not note that it is in one.
    return Op.kind(op) == Op.RELEASE ? op : op | Op.FOREIGN | Op.DECLARES_WAITS;
  }

  /**
   * What is left of an op where nothing is traced: the ends of a wait, and the call into a lock
   * from outside the JDK, which is all that tells whose wait it is.
   */
  static int forWaitsAlone(int op) {
    int kind = Op.kind(op);
    boolean needed =
        kind == Op.QUEUE
            || kind == Op.SUSPEND
            || kind == Op.RESUME
            || (kind == Op.ACQUIRE && (op & Op.FOREIGN) != 0);
    return needed ? (op & ~Op.OWNERLESS) | Op.UNTRACED : NONE;
  }

  /** Whether the method is an entry or exit section whose argument is the caller's process. */
  static boolean namesProcess(int traits, MethodNode method) {
    return (traits & Traits.MUTEX) != 0
        && (method.access & Opcodes.ACC_STATIC) == 0
        && method.desc.equals("(I)V")
        && (method.name.equals("enter") || method.name.equals("exit"));
  }

  private static int ofInstanceMethod(String owner, int traits, MethodNode method) {
    int op = marked(method);
    if (op == NONE && (traits & Traits.LOCK) != 0) {
      op = ofLock(method.name + method.desc);
    }
    if (op == NONE && (traits & Traits.STAMPED) != 0) {
      op = ofStampedLock(owner, method);
    }
    if (op == NONE && namesProcess(traits, method)) {
      op = method.name.equals("enter") ? Op.ACQUIRE : Op.RELEASE;
    }
    if (op == NONE && owner.startsWith(LockCode.JDK_LOCKS + "AbstractQueued")) {
      op = ofSynchronizer(method);
    }
    boolean ownCondition = (traits & Traits.CONDITION) != 0 && !owner.startsWith(LockCode.LIBRARY);
    return op == NONE && ownCondition && method.name.startsWith("await") ? Op.AWAIT : op;
  }

  private static int ofSemaphore(String method) {
    return switch (method) {
      case "acquire", "acquireUninterruptibly", "tryAcquire" ->
          Op.ACQUIRE | Op.PERMITS | Op.OWNERLESS;
      case "release" -> Op.RELEASE | Op.PERMITS | Op.OWNERLESS;
      default -> NONE;
    };
  }

  /** {@code unlock} only passes its stamp on, and an optimistic stamp can be converted too. */
  private static int holdingOfStamp(int op, String method) {
    if ((op & Op.STAMPED) == 0 || Op.kind(op) == Op.QUEUE || method.equals("unlock")) {
      return 0;
    }
    return Op.OWNERLESS | (method.equals("tryConvertToOptimisticRead") ? Op.IF_HELD : 0);
  }

  private static int marked(MethodNode method) {
    if (ClassInfo.isMarked(method.visibleAnnotations, "Acquires")) {
      return Op.ACQUIRE;
    } else if (ClassInfo.isMarked(method.visibleAnnotations, "Releases")) {
      return Op.RELEASE;
    } else if (ClassInfo.isMarked(method.visibleAnnotations, "Suspends")) {
      return Op.SUSPEND;
    }
    return ClassInfo.isMarked(method.visibleAnnotations, "Resumes") ? Op.RESUME : NONE;
  }

  private static int ofLock(String signature) {
    return switch (signature) {
      case "lock()V",
          "lockInterruptibly()V",
          "tryLock()Z",
          "tryLock(JLjava/util/concurrent/TimeUnit;)Z" ->
          Op.ACQUIRE;
      case "unlock()V" -> Op.RELEASE;
      default -> NONE;
    };
  }

  private static int ofStampedLock(String owner, MethodNode method) {
    boolean own = owner.startsWith(LockCode.JDK_LOCKS);
    boolean givesStamp = method.desc.endsWith(")J");
    boolean takesStamp = method.desc.startsWith("(J)");
    int op =
        switch (method.name) {
          case "writeLock", "tryWriteLock", "writeLockInterruptibly" ->
              givesStamp ? Op.ACQUIRE : NONE;
          case "readLock", "tryReadLock", "readLockInterruptibly" ->
              givesStamp ? Op.ACQUIRE | Op.SHARED : NONE;
          case "unlock", "unlockWrite", "unlockRead", "tryConvertToOptimisticRead" ->
              takesStamp ? Op.RELEASE : NONE;
          case "tryUnlockWrite", "unstampedUnlockWrite" -> Op.RELEASE;
          case "tryUnlockRead", "unstampedUnlockRead" -> Op.RELEASE | Op.SHARED;
          case "tryConvertToWriteLock" -> takesStamp ? Op.CONVERT : NONE;
          case "tryConvertToReadLock" -> takesStamp ? Op.CONVERT | Op.SHARED : NONE;
          case "acquireWrite" -> own ? Op.QUEUE : NONE;
          case "acquireRead" -> own ? Op.QUEUE | Op.SHARED : NONE;
          default -> NONE;
        };
    return op == NONE ? NONE : op | Op.STAMPED;
  }

  /** A JDK condition releases in {@code enableWait}, and comes back through the wait loop. */
  private static int ofSynchronizer(MethodNode method) {
    if (method.name.equals("enableWait")) {
      return Op.SUSPEND;
    }
    return method.name.equals("acquire") && method.desc.startsWith("(L") ? Op.QUEUE : NONE;
  }

  private static boolean named(List<String> names, String owner, MethodNode method) {
    for (String name : names) {
      int hash = name.indexOf('#');
      if (name.substring(hash + 1).equals(method.name)
          && (hash < 0
              || ClassPatterns.matches(name.substring(0, hash), owner.replace('/', '.')))) {
        return true;
      }
    }
    return false;
  }
}
