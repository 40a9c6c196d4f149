package io.rmrscope.naming;

import io.rmrscope.text.JdkClasses;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The place at which a thread is blocked on a monitor. */
public final class MonitorSite implements NameSource {
  /** The name of the one entry for all waits for class loading and initialisation. */
  public static final String CLASS_LOADING = "(class loading)";

  /** The one that blocks or owns the monitor, and its caller, which may have passed it in. */
  private static final int APPLICATION_FRAMES = 2;

  private static final int MAX_FRAMES = 48;
  private static final String AGENT_LOADER = "rmrscope";
  private static final Set<String> LOADER_METHODS =
      Set.of("loadClass", "loadClassOrNull", "findClass", "defineClass");

  private final @Nullable String monitorClass;
  private final List<StackTraceElement> frames;

  /** Frames that load a class if their own class turns out to be a loader. */
  private final List<StackTraceElement> mayLoad;

  private final Wrappers wrappers;
  private final Supplier<Class<?>[]> loaded;
  private final long hash;

  private MonitorSite(
      @Nullable String monitorClass,
      List<StackTraceElement> frames,
      List<StackTraceElement> mayLoad,
      Wrappers wrappers,
      Supplier<Class<?>[]> loaded) {
    this.monitorClass = monitorClass;
    this.frames = frames;
    this.mayLoad = mayLoad;
    this.wrappers = wrappers;
    this.loaded = loaded;
    hash = mix(mix(Objects.hashCode(monitorClass), frames), mayLoad);
  }

  /**
   * Null where the wait is inside the agent's own code. It is quick, and reads no file.
   *
   * @param monitorClass the class of the monitor's object. The JVM gives none for a virtual thread
   * @param dump the blocked thread's stack. Empty if it had moved on before that could be taken
   * @param loaded lists the loaded classes, which is slow
   */
  public static @Nullable MonitorSite of(
      @Nullable String monitorClass,
      StackTraceElement[] dump,
      Callers callers,
      Supplier<Class<?>[]> loaded) {
    List<StackTraceElement> mayLoad = new ArrayList<>();
    // A static initializer is the application's own code, whatever made it run.
    for (int at = 0; at < dump.length && !dump[at].getMethodName().equals("<clinit>"); at++) {
      if (isLoading(dump[at], at)) {
        // Every such wait is taken for one on a loader, so that they all share a hash.
        String loader = ClassLoader.class.getName();
        return new MonitorSite(loader, List.of(), List.of(), callers.wrappers, loaded);
      } else if (LOADER_METHODS.contains(dump[at].getMethodName())) {
        mayLoad.add(dump[at]);
      }
    }
    for (StackTraceElement frame : dump) {
      if (AGENT_LOADER.equals(frame.getClassLoaderName())
          || frame.getClassName().startsWith(Callers.PROBE)) {
        return null;
      }
    }
    List<StackTraceElement> frames = deciding(dump, callers.wrappers);
    return new MonitorSite(monitorClass, frames, mayLoad, callers.wrappers, loaded);
  }

  private static boolean isLoading(StackTraceElement frame, int depth) {
    String method = frame.getMethodName();
    return switch (frame.getClassName()) {
      case "java.lang.ClassLoader", "jdk.internal.loader.BuiltinClassLoader" ->
          LOADER_METHODS.contains(method);
      case "java.lang.Class" -> method.equals("forName0");
      case "jdk.internal.misc.Unsafe" -> depth == 0 && method.startsWith("ensureClassInitialized");
      case "sun.instrument.InstrumentationImpl" -> method.equals("transform");
      default -> false;
    };
  }

  private static List<StackTraceElement> deciding(StackTraceElement[] dump, Wrappers wrappers) {
    List<StackTraceElement> frames = new ArrayList<>();
    int application = 0;
    for (StackTraceElement element : dump) {
      CallFrame.Dumped frame = new CallFrame.Dumped(element, null);
      if (frame.isVisible() || frames.isEmpty()) {
        frames.add(element);
        application += wrappers.layerOf(frame) == Layer.APPLICATION ? 1 : 0;
      }
      if (application == APPLICATION_FRAMES
          || frames.size() == MAX_FRAMES
          || (application > 0 && frame.method().equals("<clinit>"))) {
        break;
      }
    }
    return frames;
  }

  private static long mix(long start, List<StackTraceElement> frames) {
    long hash = start;
    for (StackTraceElement frame : frames) {
      hash = new CallFrame.Dumped(frame, null).mixInto(hash);
    }
    return hash;
  }

  @Override
  public long hash() {
    return hash;
  }

  @Override
  public long hash(int length) {
    return hash;
  }

  /** The first class outside the JDK on the waiter's stack, or else the innermost. */
  @Override
  public List<String> classes() {
    List<String> classes = frames.stream().map(StackTraceElement::getClassName).toList();
    return classes.stream()
        .filter(name -> !JdkClasses.mayContain(name))
        .findFirst()
        .or(() -> classes.stream().findFirst())
        .stream()
        .toList();
  }

  @Override
  public Names.Name name(Predicate<Class<?>> mayRead) {
    LoadedClasses classes = new LoadedClasses(loaded.get());
    boolean loading =
        ClassLoader.class.getName().equals(monitorClass)
            || mayLoad.stream().anyMatch(frame -> found(frame, classes).isIn(ClassLoader.class));
    List<CallFrame> stack = frames.stream().map(frame -> found(frame, classes)).toList();
    CallChain read = new CallChain(stack, null, wrappers, mayRead);
    MonitorName name = loading ? null : MonitorName.of(monitorClass, read, classes, mayRead);
    if (name == null) {
      return new Names.Name(CLASS_LOADING, frames.size(), List.of(), "synchronized");
    }
    List<String> aliases =
        classes().stream().map(MonitorName::stable).filter(a -> !a.equals(name.text())).toList();
    return new Names.Name(name.text(), frames.size(), aliases, "synchronized " + name.type());
  }

  private static CallFrame found(StackTraceElement frame, LoadedClasses classes) {
    return new CallFrame.Dumped(frame, classes.of(frame));
  }
}
