package io.rmrscope.naming;

import java.lang.reflect.Modifier;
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
  public @Nullable Class<?> of(StackTraceElement element) {
    List<Class<?>> namesakes = named(element.getClassName());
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

  List<Class<?>> named(String name) {
    return byName.getOrDefault(name, List.of());
  }

  /** The name of an abstract type's only loaded implementation, or else the name itself. */
  String concrete(String name) {
    List<Class<?>> abstracts =
        named(name).stream().filter(type -> isAbstract(type) && !type.isArray()).toList();
    List<String> implementations =
        byName.values().stream()
            .flatMap(List::stream)
            .filter(type -> abstracts.stream().anyMatch(above -> above.isAssignableFrom(type)))
            .filter(type -> !isAbstract(type))
            .map(Class::getName)
            .distinct()
            .toList();
    return implementations.size() == 1 ? implementations.get(0) : name;
  }

  private static boolean isAbstract(Class<?> type) {
    return Modifier.isAbstract(type.getModifiers());
  }
}
