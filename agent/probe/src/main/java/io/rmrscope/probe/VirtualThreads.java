package io.rmrscope.probe;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Lists the virtual threads from the JDK's thread containers, in time proportional to their number.
 * The JDK's own walk goes through every executor once for each executor.
 */
final class VirtualThreads {
  private static final Unsafe U = Unsafe.getUnsafe();

  private final Class<?> container = load("jdk.internal.vm.ThreadContainer");
  private final Method members = method(container, "threads");
  private final Method children = method(container, "children");
  private final Object root = call(method(load("jdk.internal.vm.ThreadContainers"), "root"), null);

  /** An executor's container, which would go through every platform thread to find its own. */
  private final Class<?> shared = load("jdk.internal.vm.SharedThreadContainer");

  private final long sharedMembers = U.objectFieldOffset(shared, "virtualThreads");

  /** The structured task scopes that a thread has open are containers too. */
  private final long innermostScope = U.objectFieldOffset(Thread.class, "headStackableScopes");

  private final long outerScope =
      U.objectFieldOffset(load("jdk.internal.vm.StackableScope"), "previous");

  List<Thread> list(Thread[] platform) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Object> containers = new ArrayList<>(List.of(root));
    Collections.addAll(containers, ((Stream<?>) call(children, root)).toArray());
    for (Thread thread : platform) {
      addScopes(thread, containers);
    }
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < containers.size(); i++) {
      if (seen.add(containers.get(i))) {
        for (Object member : membersOf(containers.get(i))) {
          if (member instanceof Thread thread && LiveThreads.isVirtual(thread)) {
            threads.add(thread);
            addScopes(thread, containers);
          }
        }
      }
    }
    return threads;
  }

  private Object[] membersOf(Object each) {
    if (each.getClass() != shared) {
      return ((Stream<?>) call(members, each)).toArray();
    }
    return U.getReferenceVolatile(each, sharedMembers) instanceof Set<?> virtual
        ? virtual.toArray()
        : new Object[0];
  }

  private void addScopes(Thread thread, List<Object> containers) {
    Object scope = U.getReferenceVolatile(thread, innermostScope);
    for (; scope != null; scope = U.getReferenceVolatile(scope, outerScope)) {
      if (container.isInstance(scope)) {
        containers.add(scope);
      }
    }
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, null);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(name, e);
    }
  }

  private static Method method(Class<?> type, String name) {
    try {
      return type.getMethod(name);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(type.getName() + '.' + name, e);
    }
  }

  static Object call(Method method, @Nullable Object target) {
    try {
      return method.invoke(target);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot call " + method.getName(), e);
    }
  }
}
