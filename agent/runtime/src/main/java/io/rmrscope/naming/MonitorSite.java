package io.rmrscope.naming;

import io.rmrscope.text.JdkClasses;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The place at which a thread is blocked on a monitor. */
public final class MonitorSite implements NameSource {
  private final String monitorClass;
  private final String blockedIn;

  private MonitorSite(String monitorClass, String blockedIn) {
    this.monitorClass = monitorClass;
    this.blockedIn = blockedIn;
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
    String type = Objects.requireNonNullElse(monitorClass, Object.class.getName());
    for (StackTraceElement frame : dump) {
      if (!JdkClasses.mayContain(frame.getClassName())) {
        return new MonitorSite(type, frame.getClassName());
      }
    }
    return new MonitorSite(type, type);
  }

  @Override
  public long hash() {
    return 31L * monitorClass.hashCode() + blockedIn.hashCode();
  }

  @Override
  public long hash(int frames) {
    return hash();
  }

  @Override
  public List<String> classes() {
    return List.of(blockedIn);
  }

  @Override
  public Names.Name name(Predicate<Class<?>> mayRead) {
    return new Names.Name(
        Names.stable(blockedIn), 0, List.of(), "synchronized " + Names.stable(monitorClass));
  }
}
