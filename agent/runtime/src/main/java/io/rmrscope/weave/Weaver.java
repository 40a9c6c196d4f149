package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.config.Options;
import io.rmrscope.log.Notices;
import io.rmrscope.probe.Session;
import io.rmrscope.text.JdkClasses;
import io.rmrscope.threads.Heap;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/**
 * Keeps all lock code woven, from start to stop.
 *
 * <p>Most classes are woven as they load. The rest are caught up with by retransformation: those
 * loaded before the agent, a superclass loaded before the lock that extends it, and a class whose
 * loader offers no class files to tell its supertypes by.
 */
public final class Weaver implements ClassFileTransformer {
  public final Woven woven = new Woven();

  private final Instrumentation instrumentation;
  private final Notices notices;
  private final LockCode lockCode;
  private final Boundaries boundaries;
  private final FormChoice forms;

  /** The {@link #mark} that each class was last woven by, or failed to be, by loader and name. */
  private final Map<String, Integer> done = new ConcurrentHashMap<>();

  private final AtomicLong progress = new AtomicLong();
  private final Backlog backlog;

  private volatile @Nullable Session session;

  public Weaver(Instrumentation instrumentation, Options options, Notices notices) {
    this.instrumentation = instrumentation;
    this.notices = notices;
    lockCode = new LockCode(options.include(), options.exclude());
    boundaries = new Boundaries(options.acquire(), options.release());
    forms = new FormChoice(options, notices);
    backlog = new Backlog(this, instrumentation, options.exact(), notices);
  }

  /**
   * Weaves what is loaded, and from now on what loads.
   *
   * @param attached true if no one waits for this, and a second retransformation would cost more
   */
  public void start(Session session, boolean attached) throws ClassNotFoundException {
    this.session = session;
    loadJdkLocks(attached);
    if (attached) {
      forms.makeCopies();
    }
    instrumentation.addTransformer(this, true);
    backlog.start(session);
  }

  /**
   * Loads the JDK's lock code ahead of need: some of it loads only under contention, perhaps inside
   * a probe. The part that the transformer itself may use has to come before the transformer.
   */
  public static void loadJdkLocks(boolean all) throws ClassNotFoundException {
    for (String root : LockCode.JDK_ROOTS) {
      if (all || ClassFiles.isSafeToLoad(root)) {
        Class<?>[] unused = Class.forName(root.replace('/', '.'), false, null).getNestMembers();
      }
    }
  }

  /** Gives every woven class its bytecode back. */
  public void stop() {
    session = null;
    backlog.stop();
    instrumentation.removeTransformer(this);
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (done.containsKey(key(type.getName().replace('.', '/'), type.getClassLoader()))) {
        classes.add(type);
      }
    }
    retransform(classes);
  }

  /** The slow part of starting, for a thread of the agent's. */
  void warmUp() {
    boolean hadNone = forms.current().copies() == null;
    forms.makeCopies();
    if (hadNone && forms.current().copies() != null) {
      progress.incrementAndGet();
    }
  }

  /** Has every loaded class woven that is lock code and is not yet, as {@link Backlog} says. */
  public void catchUp() {
    backlog.catchUp();
  }

  /** As {@link #catchUp}, if a class that is about to be used as a lock needs it. */
  public void ensureWoven(Class<?> type) {
    if (isBehind(type) || backlog.isBeingWoven(type)) {
      backlog.add(false);
      backlog.catchUp();
    }
  }

  boolean neverWeaves(Class<?> type) {
    return lockCode.isSurelyOffLimits(type);
  }

  /** Grows with whatever can put a loaded class behind, such as the weaving of another. */
  long progress() {
    return progress.get();
  }

  /** Whether the class should be woven and is not. It reads no file. */
  boolean isBehind(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    String name = type.getName().replace('.', '/');
    if (lockCode.isOffLimits(name, loader) || !instrumentation.isModifiableClass(type)) {
      return false;
    }
    int traits = lockCode.traitsOf(type);
    if (traits != 0) {
      lockCode.remember(name, traits, loader);
    }
    int verdict = lockCode.verdict(name, traits, loader, false);
    return verdict != LockCode.NONE
        && !Integer.valueOf(mark(verdict, forms.current())).equals(done.get(key(name, loader)));
  }

  private static int mark(int verdict, Form form) {
    return 2 * verdict + (form.copies() == null ? 0 : 1);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> loaded,
      @Nullable ProtectionDomain domain,
      byte[] file) {
    Session session = this.session;
    if (session == null || (name != null && lockCode.isOffLimits(name, loader))) {
      return null;
    }
    boolean wasMuted = session.mute(true);
    try {
      ClassReader reader = ClassFiles.reader(file);
      return lockCode.isOffLimits(reader.getClassName(), loader)
          ? null
          : weave(reader, loader, loaded);
    } catch (Throwable t) {
      if (!Heap.ranOut(t)) {
        notWoven(String.valueOf(name), t);
      } else {
        backlog.add(false);
        if (name != null) {
          tryAgainLater(name, loader);
        }
      }
      return null;
    } finally {
      session.mute(wasMuted);
    }
  }

  private byte @Nullable [] weave(
      ClassReader reader, @Nullable ClassLoader loader, @Nullable Class<?> loaded) {
    String name = reader.getClassName();
    int traits =
        lockCode.traitsOf(reader, loader) | (loaded == null ? 0 : lockCode.traitsOf(loaded));
    lockCode.remember(name, traits, loader);
    int verdict = lockCode.verdict(name, traits, loader, true);
    if (verdict == LockCode.NONE) {
      return null;
    }
    progress.incrementAndGet();
    Integer before = done.put(key(name, loader), mark(verdict, forms.current()));
    ClassFiles classes = new ClassFiles(loader);
    ClassWeaver weaver = new ClassWeaver(reader, new Fields(classes, woven.ownerFields));
    if (forms.withdrawsFor(weaver.type(), loaded != null && !backlog.isMine(loaded))) {
      backlog.add(false);
    }
    Form form = forms.current();
    done.put(key(name, loader), mark(verdict, form));
    if (weaver.isUncounted()) {
      return weaver.weaveUncounted();
    }
    String superclass = weaver.type().superName;
    boolean isLock = (verdict & traits & Traits.ANY_LOCK) != 0 || name.equals(LockCode.SEMAPHORE);
    boolean isClass = (weaver.type().access & Opcodes.ACC_INTERFACE) == 0;
    boolean first = isLock && (lockCode.traitsOf(superclass, loader, 0) & Traits.ANY_LOCK) == 0;
    // Classes nested in it, or above it, may have been loaded before this was known.
    if (lockCode.addSuperclass(superclass, verdict)
        || (loaded != null && before == null && !JdkClasses.contains(name))) {
      // Only these can be locks by their static methods, with no constructor to catch up in.
      backlog.add((traits & (Traits.INCLUDED | Traits.MARKED)) == 0);
    }
    weaver.weaveMethods(form, boundaries, verdict, first);
    byte[] bytes = weaver.bytes();
    String dotted = name.replace('/', '.');
    woven.boundaries.put(dotted, weaver.boundaries);
    if (isLock && isClass) {
      woven.locks.put(dotted, ReadViews.isShared(name, classes));
    }
    return bytes;
  }

  /** Takes back the mark of a class that was not woven after all, for want of memory. */
  void tryAgainLater(String name, @Nullable ClassLoader loader) {
    done.replace(key(name, loader), LockCode.NONE);
    progress.incrementAndGet();
  }

  /** All at once, which is one pause. If that is refused, one by one, to lose only the culprit. */
  void retransform(List<Class<?>> classes) {
    if (classes.isEmpty()) {
      return;
    }
    try {
      instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | LinkageError | InternalError | RuntimeException e) {
      if (classes.size() == 1) {
        refused(classes.get(0), e);
      } else {
        for (Class<?> type : classes) {
          retransform(List.of(type));
        }
      }
    }
  }

  private void refused(Class<?> type, Throwable cause) {
    String name = type.getName().replace('.', '/');
    ClassLoader loader = type.getClassLoader();
    int verdict = lockCode.verdict(name, lockCode.traitsOf(type), loader, false);
    done.put(key(name, loader), mark(verdict, forms.current()));
    woven.boundaries.remove(type.getName());
    notWoven(name, cause);
  }

  void notWoven(String name, Throwable cause) {
    notices.error(
        "could not weave " + name.replace('/', '.') + ", so it is left as it was: " + cause);
  }

  /**
   * Holds no loader alive. Were two loaders' hashes to collide, a class might be caught up late.
   */
  private static String key(String name, @Nullable ClassLoader loader) {
    return name + '@' + System.identityHashCode(loader);
  }
}
