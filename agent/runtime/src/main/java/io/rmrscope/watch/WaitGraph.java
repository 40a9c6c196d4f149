package io.rmrscope.watch;

import io.rmrscope.probe.Wait;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The locks that stand still, with an edge from each to the locks that its holders wait for.
 *
 * <p>An edge is <em>binding</em> if the holder cannot go on until every holder of the other lock
 * has let go. A cycle of those is a deadlock. A timed wait ends by itself, and any one of a pool's
 * or a semaphore's holders can end a wait for it, so their edges only join locks into one hang.
 */
final class WaitGraph {
  private final Map<Standstill, Set<Standstill>> edges = new LinkedHashMap<>();
  private final Map<Standstill, Set<Standstill>> binding = new HashMap<>();

  /** A holder that was only noted counts once its lock has stood still for {@code sureNanos}. */
  WaitGraph(List<Standstill> standstills, Look look, long sureNanos) {
    IdentityHashMap<Object, Standstill> byLock = new IdentityHashMap<>();
    standstills.forEach(each -> byLock.put(each.lock.lock, each));
    for (Standstill from : standstills) {
      Set<Standstill> all = new LinkedHashSet<>();
      Set<Standstill> bound = new HashSet<>();
      boolean sure =
          from.evidence() == Holders.Evidence.OWNER
              || (from.evidence() == Holders.Evidence.NOTED && from.nanos >= sureNanos);
      for (Thread holder : from.holdingThreads()) {
        Wait wait = look.waitOf(holder);
        Standstill to = wait == null ? null : byLock.get(look.lockOf(wait).lock);
        if (wait != null && to != null) {
          all.add(to);
          if (sure && !from.lock.hasPermits() && binds(wait, to)) {
            bound.add(to);
          }
        }
      }
      edges.put(from, all);
      binding.put(from, bound);
    }
  }

  /** A reader among readers is only kept out by a writer that waits, and that may give up. */
  private static boolean binds(Wait wait, Standstill to) {
    List<Wait> writers = to.lock.waits.stream().filter(other -> !other.isShared()).toList();
    boolean behindTimedWriters =
        wait.isShared() && !writers.isEmpty() && writers.stream().noneMatch(Wait::isUntimed);
    return wait.isUntimed() && !behindTimedWriters;
  }

  boolean isInCycle(Standstill start) {
    Set<Standstill> reached = new HashSet<>();
    Deque<Standstill> next = new ArrayDeque<>(binding.getOrDefault(start, Set.of()));
    while (!next.isEmpty()) {
      Standstill at = next.remove();
      if (reached.add(at)) {
        next.addAll(binding.getOrDefault(at, Set.of()));
      }
    }
    return reached.contains(start);
  }

  /** Whether its holders wait for another of the locks, which is then nearer to the cause. */
  boolean leadsOn(Standstill from) {
    return edges.getOrDefault(from, Set.of()).stream().anyMatch(to -> to != from);
  }

  /** The sets of locks that edges join, in either direction. */
  Collection<List<Standstill>> components() {
    Map<Standstill, List<Standstill>> componentOf = new HashMap<>();
    edges.keySet().forEach(each -> componentOf.put(each, new ArrayList<>(List.of(each))));
    edges.forEach(
        (from, all) -> {
          for (Standstill to : all) {
            List<Standstill> kept = Objects.requireNonNull(componentOf.get(to));
            List<Standstill> joined = Objects.requireNonNull(componentOf.get(from));
            if (kept != joined) {
              kept.addAll(joined);
              joined.forEach(each -> componentOf.put(each, kept));
            }
          }
        });
    return new HashSet<>(componentOf.values());
  }
}
