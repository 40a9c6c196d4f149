package io.rmrscope.naming;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/**
 * The frames that lead to the making or the use of a lock: enough of them to name it by.
 *
 * <p>Taking a site stack reads only the stack, and is done in the probe. Turning it into a name
 * reads class files through the application's loaders, and is left to the agent's thread: see
 * {@link Namer}.
 */
public final class SiteStack implements NameSource {
  /** How many of the application's factories and constructors a lock may be handed up through. */
  static final int APPLICATION_FRAMES = 4;

  private static final int MAX_FRAMES = 48;

  final boolean made;
  final String lockClass;
  final boolean isPool;
  final Wrappers wrappers;

  /** The frame that the first of {@link #frames} called. */
  CallFrame callee;

  final List<CallFrame> frames = new ArrayList<>();

  /** For each frame, a hash of the site stack up to and including it. */
  private final long[] hashes = new long[MAX_FRAMES];

  private SiteStack(boolean made, Class<?> lockClass, CallFrame callee, Callers callers) {
    wrappers = callers.wrappers;
    this.made = made;
    this.lockClass = lockClass.getName();
    isPool = callers.isPool(lockClass);
    this.callee = callee;
  }

  /**
   * Takes the site stack of the constructor, if {@code made}, or else the acquire that called the
   * probe. It stops early at a {@link #hash} that is {@code enough} to tell the name.
   */
  public static SiteStack take(Object lock, boolean made, Callers callers, LongPredicate enough) {
    return Callers.walk(
        false,
        stack -> {
          CallFrame woven = Callers.belowProbe(stack);
          if (lock instanceof Class<?> type) {
            // The lock of static methods is their class, wherever they are called from.
            return new SiteStack(made, type, woven, callers);
          }
          SiteStack siteStack = new SiteStack(made, lock.getClass(), woven, callers);
          siteStack.follow(stack, lock, callers, enough);
          return siteStack;
        });
  }

  /**
   * The site stack of the acquire that another thread is in, from a dump of its stack. It leads to
   * the name that {@link #take} would have led to in that thread, but its hashes are its own.
   *
   * @param lockClass names the lock if the stack shows nothing that could
   */
  public static SiteStack of(
      Class<?> lockClass, StackTraceElement[] dump, Callers callers, LoadedClasses classes) {
    List<CallFrame> stack = new ArrayList<>();
    for (StackTraceElement element : dump) {
      CallFrame.Dumped frame = new CallFrame.Dumped(element, classes.of(element));
      if (frame.isVisible()) {
        stack.add(frame);
      }
    }
    return ofAcquireIn(stack, lockClass, callers);
  }

  /**
   * The site stack of the acquire that this thread is in, from any depth of the lock's own code.
   */
  public static SiteStack takeInside(Object lock, Callers callers) {
    if (lock instanceof Class<?>) {
      return take(lock, false, callers, hash -> false);
    }
    List<CallFrame> stack = new ArrayList<>();
    return Callers.walk(
        false,
        frames -> {
          stack.add(Callers.belowProbe(frames));
          while (frames.hasNext() && stack.size() < MAX_FRAMES) {
            stack.add(frames.next());
          }
          return ofAcquireIn(stack, lock.getClass(), callers);
        });
  }

  private static SiteStack ofAcquireIn(List<CallFrame> stack, Class<?> lockClass, Callers callers) {
    int acquire = acquireIn(stack, callers.isPool(lockClass), callers);
    if (acquire < 0) {
      StackTraceElement unseen = new StackTraceElement(lockClass.getName(), "lock", null, -1);
      return new SiteStack(false, lockClass, new CallFrame.Dumped(unseen, lockClass), callers);
    }
    SiteStack siteStack = new SiteStack(false, lockClass, stack.get(acquire), callers);
    siteStack.follow(stack.listIterator(acquire + 1), lockClass, callers, hash -> false);
    return siteStack;
  }

  /** Where a probe would have started: at the outermost of nested acquires. Negative if nowhere. */
  private static int acquireIn(List<CallFrame> stack, boolean ofPool, Callers callers) {
    int acquire = -1;
    for (int at = 0; at < stack.size(); at++) {
      if (acquire >= 0 && at > acquire + Callers.NESTING_DEPTH) {
        break;
      }
      CallFrame frame = stack.get(at);
      // A condition parks by way of ForkJoinPool.managedBlock.
      boolean parks =
          Callers.isMachinery(frame)
              || frame.className().equals("java.util.concurrent.ForkJoinPool");
      if (callers.isBoundary(frame, ofPool) || (parks && (acquire < 0 || at == acquire + 1))) {
        acquire = at;
      }
    }
    return acquire;
  }

  private void follow(
      Iterator<? extends CallFrame> stack, Object lock, Callers callers, LongPredicate enough) {
    long hash = 31L * lockClass.hashCode() + (made ? 1 : 0);
    int application = 0;
    while (stack.hasNext() && frames.size() < MAX_FRAMES && application < APPLICATION_FRAMES) {
      CallFrame frame = stack.next();
      if (frames.isEmpty() && isPartOf(lock, frame, callers)) {
        callee = frame;
        continue;
      }
      hash = frame.mixInto(hash);
      hashes[frames.size()] = hash;
      frames.add(frame);
      application += wrappers.layerOf(frame) == Layer.APPLICATION ? 1 : 0;
      // What runs to load or initialize a class does not belong to whoever happened to need it.
      if (enough.test(hash)
          || frame.method().equals("<clinit>")
          || (frame.isIn(ClassLoader.class) && frame.method().equals("loadClass"))) {
        return;
      }
    }
  }

  private boolean isPartOf(Object lock, CallFrame frame, Callers callers) {
    if (Callers.isMachinery(frame)) {
      return true;
    }
    return made
        ? frame.constructs(lock)
            || (frame.isIn(ReadWriteLock.class) && frame.method().equals("<init>"))
        : callers.isBoundary(frame, isPool);
  }

  @Override
  public long hash() {
    return hash(frames.size());
  }

  @Override
  public long hash(int length) {
    return length == 0 ? lockClass.hashCode() : hashes[length - 1];
  }

  @Override
  public Names.Name name(Predicate<Class<?>> mayRead) {
    return Names.of(this, mayRead);
  }

  @Override
  public List<String> classes() {
    List<String> classes = new ArrayList<>();
    for (CallFrame frame : frames) {
      if (classes.isEmpty() || !frame.isJdk()) {
        classes.add(frame.className());
      }
      if (wrappers.layerOf(frame) == Layer.APPLICATION) {
        break;
      }
    }
    return classes;
  }
}
