package io.rmrscope.naming;

import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.LongPredicate;

/**
 * The frames that lead to the making or the use of a lock: enough of them to name it by.
 *
 * <p>Taking a trail reads only the stack, and is done in the probe. Turning it into a name reads
 * class files through the application's loaders, and is left to the agent's thread: see {@link
 * Names}.
 */
public final class Trail {
  /** How many factories and constructors a lock may be handed up through. */
  private static final int APPLICATION_FRAMES = 4;

  private static final int MAX_FRAMES = 48;

  final boolean made;
  final String lockClass;

  /** The frame that the first of {@link #frames} called. */
  StackFrame callee;

  final List<StackFrame> frames = new ArrayList<>();

  /** For each frame, a hash of the trail up to and including it. */
  private final long[] hashes = new long[MAX_FRAMES];

  private Trail(boolean made, String lockClass, StackFrame callee) {
    this.made = made;
    this.lockClass = lockClass;
    this.callee = callee;
  }

  /**
   * Takes the trail of the constructor, if {@code made}, or else the acquire that called the probe.
   * It stops early at a {@link #hash} that is {@code enough} to tell the name.
   */
  public static Trail take(Object lock, boolean made, Callers callers, LongPredicate enough) {
    return Callers.WALKER.walk(
        stream -> {
          Iterator<StackFrame> stack = stream.iterator();
          StackFrame woven = Callers.belowProbe(stack);
          if (lock instanceof Class<?> type) {
            // The lock of static methods is their class, wherever they are called from.
            return new Trail(made, type.getName(), woven);
          }
          Trail trail = new Trail(made, lock.getClass().getName(), woven);
          trail.follow(stack, lock, callers, enough);
          return trail;
        });
  }

  private void follow(
      Iterator<StackFrame> stack, Object lock, Callers callers, LongPredicate enough) {
    long hash = 31L * lockClass.hashCode() + (made ? 1 : 0);
    int application = 0;
    while (stack.hasNext() && frames.size() < MAX_FRAMES && application < APPLICATION_FRAMES) {
      StackFrame frame = stack.next();
      if (frames.isEmpty() && isPartOf(lock, frame, callers)) {
        callee = frame;
        continue;
      }
      Class<?> type = frame.getDeclaringClass();
      hash =
          mix(
              mix(mix(hash, type.getName().hashCode()), frame.getMethodName().hashCode()),
              frame.getByteCodeIndex());
      hashes[frames.size()] = hash;
      frames.add(frame);
      application += Callers.isJdk(type) ? 0 : 1;
      // What runs to load or initialize a class does not belong to whoever happened to need it.
      if (enough.test(hash)
          || frame.getMethodName().equals("<clinit>")
          || (ClassLoader.class.isAssignableFrom(type)
              && frame.getMethodName().equals("loadClass"))) {
        return;
      }
    }
  }

  private boolean isPartOf(Object lock, StackFrame frame, Callers callers) {
    Class<?> type = frame.getDeclaringClass();
    if (Callers.isMachinery(type)) {
      return true;
    }
    return made
        ? (type.isInstance(lock) || ReadWriteLock.class.isAssignableFrom(type))
            && frame.getMethodName().equals("<init>")
        : callers.isBoundary(frame);
  }

  /** Identifies the trail. */
  public long hash() {
    return hash(frames.size());
  }

  /** Identifies every trail that starts with the same {@code length} frames. */
  public long hash(int length) {
    return length == 0 ? lockClass.hashCode() : hashes[length - 1];
  }

  /**
   * The class that made or used the lock, and the application's class behind it if that differs.
   */
  public List<String> classes() {
    List<String> classes = new ArrayList<>();
    for (StackFrame frame : frames) {
      boolean application = !Callers.isJdk(frame.getDeclaringClass());
      if (classes.isEmpty() || application) {
        classes.add(frame.getClassName());
      }
      if (application) {
        break;
      }
    }
    return classes;
  }

  private static long mix(long hash, int value) {
    long mixed = (hash ^ value) * 0x9e3779b97f4a7c15L;
    return mixed ^ (mixed >>> 29);
  }
}
