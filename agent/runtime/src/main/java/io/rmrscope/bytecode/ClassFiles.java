package io.rmrscope.bytecode;

import io.rmrscope.text.JdkClasses;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/**
 * The classes that one loader sees, for the length of one job and on one thread. It loads none of
 * the application's classes, and holds no lock while it asks the loader for a file.
 */
public final class ClassFiles {
  private static final int MAX_DEPTH = 64;

  private final @Nullable ClassLoader loader;
  private final @Nullable URL home;
  private final Map<String, @Nullable ClassInfo> known = new HashMap<>();
  private final Map<String, ClassNode> withCode = new HashMap<>();

  public ClassFiles(@Nullable ClassLoader loader) {
    this.loader = loader;
    home = null;
  }

  /** Falls back on the jar or folder that {@code type} came from, as its loader may be closed. */
  public ClassFiles(Class<?> type) {
    loader = type.getClassLoader();
    CodeSource source = type.getProtectionDomain().getCodeSource();
    home = source == null ? null : source.getLocation();
  }

  /** Accepts class files of any version: what ASM cannot read fails later, one class at a time. */
  public static ClassReader reader(byte[] classFile) {
    return OpenedClassReader.of(classFile, true);
  }

  /**
   * Whether a transformer may load the class. One that it loads is never shown to it, so this is
   * false for the JDK's lock code, apart from what the agent loads before it starts.
   */
  public static boolean isSafeToLoad(String name) {
    return name.startsWith("java/")
        && !name.startsWith("java/util/concurrent/locks/AbstractQueuedLongSynchronizer")
        && !name.startsWith("java/util/concurrent/locks/ReentrantReadWriteLock")
        && !name.startsWith("java/util/concurrent/locks/StampedLock");
  }

  /** Null if the loader does not offer the file. */
  public byte @Nullable [] bytes(String internalName) {
    try {
      byte[] file = JdkClasses.mayContain(internalName) ? fromTheJdk(internalName) : null;
      if (file == null) {
        file = locate(ClassFileLocator.ForClassLoader.of(loader), internalName);
      }
      if (file != null || home == null || !home.getProtocol().equals("file")) {
        return file;
      }
      File path = new File(home.toURI());
      try (ClassFileLocator locator =
          path.isDirectory()
              ? new ClassFileLocator.ForFolder(path)
              : ClassFileLocator.ForJarFile.of(path)) {
        return locate(locator, internalName);
      }
    } catch (IOException | URISyntaxException | RuntimeException unreadable) {
      return null;
    }
  }

  /**
   * By way of a loader, the JDK would read {@code java.util.Arrays.useLegacyMergeSort} for good.
   */
  private static byte @Nullable [] fromTheJdk(String internalName) throws IOException {
    String name = internalName.substring(0, Math.max(0, internalName.lastIndexOf('/')));
    for (Module module : ModuleLayer.boot().modules()) {
      if (module.getPackages().contains(name.replace('/', '.'))) {
        try (InputStream in = module.getResourceAsStream(internalName + ".class")) {
          return in == null ? null : in.readAllBytes();
        }
      }
    }
    return null;
  }

  private static byte @Nullable [] locate(ClassFileLocator locator, String internalName)
      throws IOException {
    ClassFileLocator.Resolution found = locator.locate(internalName.replace('/', '.'));
    return found.isResolved() ? found.resolve() : null;
  }

  /** Adds a class whose bytes are at hand. */
  public ClassInfo add(ClassNode type) {
    ClassInfo info = ClassInfo.of(type);
    known.put(type.name, info);
    return info;
  }

  public @Nullable ClassInfo info(String name) {
    if (!known.containsKey(name)) {
      known.put(name, isSafeToLoad(name) ? reflect(name) : read(name));
    }
    return known.get(name);
  }

  /** The class that declares the field which an instruction names by {@code owner}. */
  public @Nullable ClassInfo declarer(String owner, String field) {
    return declarer(owner, field, 0);
  }

  private @Nullable ClassInfo declarer(String owner, String field, int depth) {
    ClassInfo info = depth < MAX_DEPTH ? info(owner) : null;
    if (info == null || info.counted().containsKey(field)) {
      return info;
    }
    for (String supertype : info.supertypes()) {
      ClassInfo found = declarer(supertype, field, depth + 1);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** A field's name in full, such as {@code com.acme.Cache.lock}. */
  public String fieldName(String owner, String field) {
    ClassInfo declarer = declarer(owner, field);
    return (declarer == null ? owner : declarer.name()).replace('/', '.') + '.' + field;
  }

  /** {@code name} if it is a class of the JDK, else the nearest such superclass that is known. */
  public @Nullable String jdkSuperclass(String name) {
    String type = name;
    for (int depth = 0; depth < MAX_DEPTH && !type.startsWith("java/"); depth++) {
      type = superclass(type);
      if (type == null) {
        return null;
      }
    }
    return type;
  }

  public @Nullable String superclass(String name) {
    ClassInfo info = info(name);
    return info == null || info.supertypes().isEmpty() ? null : info.supertypes().get(0);
  }

  /** The class with its code, then as many of its superclasses as can be read, short of Object. */
  public List<ClassNode> lineage(String name) {
    List<ClassNode> lineage = new ArrayList<>();
    String next = name;
    while (next != null && !next.equals("java/lang/Object") && lineage.size() < MAX_DEPTH) {
      ClassNode type = withCode.computeIfAbsent(next, this::readWithCode);
      if (type == null) {
        break;
      }
      lineage.add(type);
      next = type.superName;
    }
    return lineage;
  }

  private @Nullable ClassNode readWithCode(String name) {
    return read(name, ClassReader.SKIP_FRAMES);
  }

  private @Nullable ClassInfo read(String name) {
    ClassNode type = read(name, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return type == null ? null : ClassInfo.of(type);
  }

  private @Nullable ClassNode read(String name, int flags) {
    byte[] bytes = name.startsWith("[") ? null : bytes(name);
    if (bytes == null) {
      return null;
    }
    ClassNode type = new ClassNode();
    reader(bytes).accept(type, flags);
    return type;
  }

  private static @Nullable ClassInfo reflect(String name) {
    try {
      return ClassInfo.of(Class.forName(name.replace('/', '.'), false, null));
    } catch (ClassNotFoundException | LinkageError absent) {
      return null;
    }
  }
}
