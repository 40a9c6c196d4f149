package io.rmrscope.naming;

import io.rmrscope.bytecode.ClassFiles;
import io.rmrscope.bytecode.MethodCode;
import io.rmrscope.text.JdkClasses;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * What a monitor is called, by rules that give every thread that waits for it the same answer.
 *
 * @param type the class of its object
 */
record MonitorName(String text, String type) {
  /** What changes from run to run in the name of a lambda, a hidden class or a proxy. */
  private static final Pattern UNSTABLE =
      Pattern.compile(
          "\\$\\$Lambda.*|[+/.]0x\\p{XDigit}+.*|(?<=\\$Proxy)\\d+|(?<=jdk\\.proxy)\\d+");

  /** The JVM guards a class's initialisation with an array of this type. */
  private static final String INIT_LOCK = int[].class.getName();

  /** Null for a monitor that guards the loading or the initialisation of a class. */
  static @Nullable MonitorName of(
      @Nullable String monitorClass,
      CallChain frames,
      LoadedClasses classes,
      Predicate<Class<?>> mayRead) {
    MonitorEntry entry = likeliest(MonitorEntry.candidates(frames), monitorClass, classes);
    String declared = entry == null ? Object.class.getName() : entry.declaredType();
    String type = monitorClass != null ? monitorClass : classes.concrete(declared);
    List<Class<?>> types = classes.named(type);
    if (types.stream().anyMatch(ClassLoader.class::isAssignableFrom)
        || (entry == null ? type.equals(INIT_LOCK) : entry.isClassLoadingLock())) {
      return null;
    }
    boolean isApplications =
        !frames.wrappers.contains(type)
            && !JdkClasses.contains(type)
            && types.stream().noneMatch(JdkClasses::contains);
    boolean byClass =
        frames.size() == 0
            || (isApplications && entry != null && entry.isSelf())
            || (isApplications && types.stream().filter(mayRead).anyMatch(t -> locksItself(t)));
    String text = byClass ? Names.stable(stable(type)) : byHome(entry, frames);
    return new MonitorName(text, stable(type));
  }

  static String stable(String className) {
    return UNSTABLE.matcher(className).replaceAll("");
  }

  /**
   * Of nested blocks that the monitor's class does not tell apart, threads meet the outer first.
   */
  private static @Nullable MonitorEntry likeliest(
      List<MonitorEntry> entries, @Nullable String monitorClass, LoadedClasses classes) {
    if (monitorClass != null && entries.size() > 1) {
      for (MonitorEntry entry : entries) {
        if (mayBe(entry, monitorClass, classes)) {
          return entry;
        }
      }
    }
    return entries.isEmpty() ? null : entries.get(0);
  }

  private static boolean mayBe(MonitorEntry entry, String monitorClass, LoadedClasses classes) {
    String exact = entry.exactType();
    if (exact != null) {
      return exact.equals(monitorClass);
    }
    List<Class<?>> actual = classes.named(monitorClass);
    return classes.named(entry.declaredType()).stream()
        .anyMatch(declared -> actual.stream().anyMatch(declared::isAssignableFrom));
  }

  private static String byHome(@Nullable MonitorEntry entry, CallChain frames) {
    Uses uses = new Uses(frames);
    Home home = entry == null ? uses.home(0, null) : uses.home(entry.frame(), entry.variable());
    List<Home> homes = uses.withOwners(home);
    // What a container locks without keeping it in a field, such as a bin, is the container.
    boolean isContainer = home.field() == null && homes.size() > 1;
    return Names.join(isContainer ? homes.subList(1, homes.size()) : homes);
  }

  private static boolean locksItself(Class<?> type) {
    ClassFiles files = new ClassFiles(type);
    String name = Type.getInternalName(type);
    int flags = Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_STATIC;
    return files.lineage(name).stream()
            .flatMap(declarer -> declarer.methods.stream())
            .anyMatch(method -> (method.access & flags) == Opcodes.ACC_SYNCHRONIZED)
        || MethodCode.having(files, name, i -> i.getOpcode() == Opcodes.MONITORENTER).stream()
            .anyMatch(MonitorName::entersThis);
  }

  private static boolean entersThis(MethodCode code) {
    return code.indexesOf(Opcodes.MONITORENTER).stream()
        .anyMatch(i -> code.flow().operand(i, 0).isThis());
  }
}
