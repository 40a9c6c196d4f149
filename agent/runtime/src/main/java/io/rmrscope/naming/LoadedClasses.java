package io.rmrscope.naming;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the classes that a stack dump names, without asking a class loader. It keeps them all
 * alive, so make one for a batch of dumps and drop it.
 */
public final class LoadedClasses {
  private final Map<String, List<Class<?>>> byName = new HashMap<>();

  /** Takes the result of {@code Instrumentation.getAllLoadedClasses}. */
  public LoadedClasses(Class<?>[] classes) {
    for (Class<?> type : classes) {
      byName.computeIfAbsent(type.getName(), name -> new ArrayList<>(1)).add(type);
    }
  }

  /** Among classes of one name, a dump can tell only those whose loaders' names differ. */
  @Nullable Class<?> of(StackTraceElement element) {
    List<Class<?>> namesakes = byName.getOrDefault(element.getClassName(), List.of());
    for (Class<?> type : namesakes) {
      ClassLoader loader = type.getClassLoader();
      if (namesakes.size() == 1
          || Objects.equals(
              loader == null ? null : loader.getName(), element.getClassLoaderName())) {
        return type;
      }
    }
    return null;
  }
}
