package io.rmrscope.swap;

import java.lang.instrument.Instrumentation;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Limits the number and the memory of the swapped locks that are alive. */
final class Budget {
  private static final int HEAP_SHARE = 16;

  final int maxLocks;
  final long maxBytes = Runtime.getRuntime().maxMemory() / HEAP_SHARE;

  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
  private final Map<Reference<?>, Long> sizes = new ConcurrentHashMap<>();
  private final AtomicLong locks = new AtomicLong();
  private final AtomicLong bytes = new AtomicLong();

  Budget(int maxLocks) {
    this.maxLocks = maxLocks;
  }

  /** Sets {@code size} bytes aside until {@code lock} is collected, if there is room. */
  boolean admit(Object lock, long size) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      Long freed = sizes.remove(gone);
      if (freed != null) {
        giveBack(freed);
      }
    }
    long count = locks.incrementAndGet();
    if (bytes.addAndGet(size) > maxBytes || count > maxLocks) {
      giveBack(size);
      return false;
    }
    sizes.put(new PhantomReference<>(lock, collected), size);
    return true;
  }

  private void giveBack(long size) {
    locks.decrementAndGet();
    bytes.addAndGet(-size);
  }

  /** The bytes that {@code root} reaches through arrays and the fields of the library's classes. */
  static long sizeOf(Object root, Instrumentation instrumentation) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> todo = new ArrayDeque<>(Set.of(root));
    long total = 0;
    for (Object object = todo.poll(); object != null; object = todo.poll()) {
      if (seen.add(object)) {
        total += instrumentation.getObjectSize(object);
        if (object instanceof AtomicReferenceArray<?> array) {
          total += instrumentation.getObjectSize(new Object[array.length()]);
        }
        addParts(object, todo);
      }
    }
    return total;
  }

  private static @Nullable Object read(Field field, Object object) {
    try {
      field.setAccessible(true);
      return field.get(object);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  private static void addParts(Object object, Deque<Object> parts) {
    if (object instanceof Object[] array) {
      for (Object element : array) {
        if (element != null) {
          parts.add(element);
        }
      }
    }
    ClassLoader own = Budget.class.getClassLoader();
    for (Class<?> type = object.getClass();
        type.getClassLoader() == own;
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
          Object part = read(field, object);
          if (part != null) {
            parts.add(part);
          }
        }
      }
    }
  }
}
