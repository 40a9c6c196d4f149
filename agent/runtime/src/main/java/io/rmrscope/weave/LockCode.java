package io.rmrscope.weave;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.ClassInfo;
import io.rmrscope.config.ClassPatterns;
import io.rmrscope.text.JdkClasses;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** The rules for which classes are lock code. */
final class LockCode {
  static final String JDK_LOCKS = "java/util/concurrent/locks/";
  static final String SEMAPHORE = "java/util/concurrent/Semaphore";
  static final String LIBRARY = "io/rmrscope/locks/";

  /** The two sides of {@code bravo}, which are built as those of the JDK's read-write lock are. */
  static final String BRAVO_SIDES = LIBRARY + "BravoLock$";

  /** It only picks which algorithm runs, and its accesses are no part of any. */
  private static final String ALTERNATION = LIBRARY + "alternation/";

  /** From {@link #verdict}, for a class that is not to be woven. */
  static final int NONE = -1;

  /** The JDK's lock code, each with its nested classes. Its other synchronizers serve no lock. */
  static final List<String> JDK_ROOTS =
      List.of(
          JDK_LOCKS + "AbstractOwnableSynchronizer",
          JDK_LOCKS + "AbstractQueuedSynchronizer",
          JDK_LOCKS + "AbstractQueuedLongSynchronizer",
          JDK_LOCKS + "ReentrantLock",
          JDK_LOCKS + "ReentrantReadWriteLock",
          JDK_LOCKS + "StampedLock",
          SEMAPHORE);

  private static final int MAX_DEPTH = 64;
  private static final String MARK = ClassInfo.ACCOUNTING + "Acquires;";

  private final ClassPatterns include;
  private final ClassPatterns exclude;

  /** For each loader, the traits of the classes that it has been seen to know, by name. */
  private final Map<@Nullable ClassLoader, Map<String, Integer>> traitsByLoader =
      new WeakHashMap<>();

  /** The superclasses of lock code, each with the traits of the classes below it. */
  private final Map<String, Integer> superclasses = new ConcurrentHashMap<>();

  LockCode(ClassPatterns include, ClassPatterns exclude) {
    this.include = include;
    this.exclude = exclude;
  }

  /** Whether the class can be ruled out by its name and loader alone. */
  boolean isOffLimits(String name, @Nullable ClassLoader loader) {
    return (loader == LockCode.class.getClassLoader() && !name.startsWith(LIBRARY))
        || name.startsWith(ALTERNATION)
        || (loader == null
            && !name.startsWith("java/util/concurrent/")
            && JdkClasses.contains(name)
            && !isIncluded(name))
        || name.startsWith("java/util/concurrent/atomic/")
        || name.startsWith(JDK_LOCKS + "Rmrscope")
        || name.startsWith(JDK_LOCKS + "LockSupport")
        || (!exclude.isEmpty() && exclude.matches(name.replace('/', '.')));
  }

  /** A quick answer for most classes of a JVM, each of which every catch-up has to look at. */
  boolean isSurelyOffLimits(Class<?> type) {
    return type.isArray()
        || type.isHidden()
        || (type.getModule() == Object.class.getModule()
            && include.isEmpty()
            && !type.getPackageName().startsWith("java.util.concurrent"));
  }

  /**
   * {@link #NONE}, or the traits whose methods are to be woven as acquires and releases: the
   * class's own, and those of the locks that inherit from it.
   *
   * @param mayRead whether the files of enclosing classes that have not been seen may be read
   */
  int verdict(String name, int traits, @Nullable ClassLoader loader, boolean mayRead) {
    if (JdkClasses.contains(name)) {
      // The views of a StampedLock pass straight to its methods, and are counted there.
      boolean view = name.startsWith(JDK_LOCKS + "StampedLock$");
      boolean lockCode = isJdkLockCode(name) || (traits & Traits.INCLUDED) != 0;
      return view ? 0 : lockCode ? traits & Traits.ANY_LOCK : NONE;
    }
    Integer below = superclasses.get(name);
    if (traits != 0 || below != null) {
      return traits | (below == null ? 0 : below);
    }
    for (int end = name.lastIndexOf('$'); end > 0; end = name.lastIndexOf('$', end - 1)) {
      String outer = name.substring(0, end);
      int outerTraits =
          mayRead ? traitsOf(outer, loader, 0) : traitsSeenBy(loader).getOrDefault(outer, 0);
      if (superclasses.containsKey(outer) || outerTraits != 0) {
        return 0;
      }
    }
    return name.startsWith(LIBRARY) ? 0 : NONE;
  }

  /** Makes {@code name} lock code for the sake of a subclass. Returns whether that is news. */
  boolean addSuperclass(String name, int traitsBelow) {
    if (JdkClasses.contains(name)) {
      return false;
    }
    synchronized (superclasses) {
      Integer old = superclasses.get(name);
      int now = (traitsBelow & Traits.ANY_LOCK) | (old == null ? 0 : old);
      superclasses.put(name, now);
      return old == null || old != now;
    }
  }

  /** The traits of a class that is being defined. It reads the files of supertypes not yet seen. */
  int traitsOf(ClassReader type, @Nullable ClassLoader loader) {
    return traitsOf(type, loader, 0);
  }

  /** The traits of a loaded class, which need no file. */
  int traitsOf(Class<?> type) {
    String name = type.getName().replace('.', '/');
    Integer seen = traitsSeenBy(type.getClassLoader()).get(name);
    int traits = ownTraits(name) | (seen == null ? 0 : seen);
    if (type.getSuperclass() != null && type.getSuperclass() != Object.class) {
      traits |= traitsOf(type.getSuperclass());
    }
    for (Class<?> implemented : type.getInterfaces()) {
      traits |= traitsOf(implemented);
    }
    return traits;
  }

  /** Remembers the traits of a class, so that its nested classes and subclasses need no file. */
  void remember(String name, int traits, @Nullable ClassLoader loader) {
    traitsSeenBy(loader).put(name, traits);
  }

  int traitsOf(String name, @Nullable ClassLoader loader, int depth) {
    if (ClassFiles.isSafeToLoad(name)) {
      return jdkTraits(name);
    }
    Integer seen = traitsSeenBy(loader).get(name);
    if (seen != null) {
      return seen;
    }
    byte[] file =
        depth < MAX_DEPTH && (!JdkClasses.contains(name) || name.startsWith("java/"))
            ? new ClassFiles(loader).bytes(name)
            : null;
    int traits =
        file == null ? ownTraits(name) : traitsOf(ClassFiles.reader(file), loader, depth + 1);
    remember(name, traits, loader);
    return traits;
  }

  private int traitsOf(ClassReader type, @Nullable ClassLoader loader, int depth) {
    int traits = ownTraits(type.getClassName()) | (mentionsMark(type) ? Traits.MARKED : 0);
    if (type.getSuperName() != null) {
      traits |= traitsOf(type.getSuperName(), loader, depth);
    }
    for (String implemented : type.getInterfaces()) {
      traits |= traitsOf(implemented, loader, depth);
    }
    return traits;
  }

  private int jdkTraits(String name) {
    if (!name.startsWith(JDK_LOCKS)) {
      return ownTraits(name);
    }
    try {
      return traitsOf(Class.forName(name.replace('/', '.'), false, null));
    } catch (ClassNotFoundException e) {
      return 0;
    }
  }

  private int ownTraits(String name) {
    return Traits.ofName(name) | (isIncluded(name) ? Traits.INCLUDED : 0);
  }

  private boolean isIncluded(String name) {
    return !include.isEmpty()
        && !name.startsWith("java/lang/")
        && include.matches(name.replace('/', '.'));
  }

  private Map<String, Integer> traitsSeenBy(@Nullable ClassLoader loader) {
    synchronized (traitsByLoader) {
      Map<String, Integer> traits = traitsByLoader.get(loader);
      if (traits == null) {
        traits = new ConcurrentHashMap<>();
        traitsByLoader.put(loader, traits);
      }
      return traits;
    }
  }

  /** Looks for the annotation's descriptor among the constants, which is quicker than parsing. */
  private static boolean mentionsMark(ClassReader type) {
    for (int item = 1; item < type.getItemCount(); item++) {
      int at = type.getItem(item);
      if (at > 0 && type.readByte(at - 1) == 1 && type.readUnsignedShort(at) == MARK.length()) {
        int same = 0;
        while (same < MARK.length() && type.readByte(at + 2 + same) == MARK.charAt(same)) {
          same++;
        }
        if (same == MARK.length()) {
          return true;
        }
      }
    }
    return false;
  }

  static boolean isJdkLockCode(String name) {
    return JDK_ROOTS.contains(outermost(name));
  }

  static String outermost(String name) {
    int nested = name.indexOf('$');
    return nested < 0 ? name : name.substring(0, nested);
  }
}
