package io.rmrscope.weave;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What weaving has learnt about classes, by their dotted names. */
public final class Woven {
  /** The acquires and releases of each woven class, as name and descriptor. */
  final Map<String, Set<String>> boundaries = new ConcurrentHashMap<>();

  final Map<String, String> ownerFields = new ConcurrentHashMap<>();

  /** The classes whose instances are locks, and whether each gives shared access. */
  final Map<String, Boolean> locks = new ConcurrentHashMap<>();

  /** The borrows and returns of each pool's class, likewise. */
  final Map<String, Set<String>> pools = new ConcurrentHashMap<>();

  public int classCount() {
    return boundaries.size() + pools.size();
  }

  public boolean hasPools() {
    return !pools.isEmpty();
  }

  /** The class, or its nearest superclass, that has a pool's methods. */
  public @Nullable Class<?> poolClassOf(Class<?> type) {
    Class<?> pool = type;
    while (pool != null && !pools.containsKey(pool.getName())) {
      pool = pool.getSuperclass();
    }
    return pool;
  }

  /** The acquires and releases that the class itself declares, as name and descriptor. */
  public Set<String> boundariesOf(Class<?> type) {
    Set<String> ofPool = pools.get(type.getName());
    return ofPool != null ? ofPool : boundaries.getOrDefault(type.getName(), Set.of());
  }

  public @Nullable String ownerField(Class<?> type) {
    return ownerFields.get(type.getName());
  }

  /** False for a mere superclass of a lock, whose methods are woven for its subclass's sake. */
  public boolean isLock(Class<?> type) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      if (locks.containsKey(c.getName())) {
        return true;
      }
    }
    return false;
  }

  public boolean isShared(Class<?> type) {
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      if (locks.getOrDefault(c.getName(), false)) {
        return true;
      }
    }
    return false;
  }
}
