package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.LockAccount;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Samples the virtual threads that are blocked on monitors. The JVM says only that one is blocked,
 * so its stack tells where, and all the monitors of one place are taken for one.
 */
final class VirtualMonitors {
  private static final int STACKS_PER_LOOK = 64;
  private static final long PLACE_AGAIN_NANOS = 200_000_000;
  private static final long FAR_APART_NANOS = 25_000_000;

  private final LiveThreads threads;
  private final MonitorNaming naming;
  private final Pacer pacer;
  private final Map<LockAccount, Monitor> monitors = new HashMap<>();
  private final Monitor agents = new Monitor(null, 0);

  /**
   * Has the waits that ended before their turn for a stack came. The next stack stands for them.
   */
  private final Monitor unplaced = new Monitor(null, 0);

  private IdentityHashMap<Thread, Sighting> sightings = new IdentityHashMap<>();

  VirtualMonitors(LiveThreads threads, MonitorNaming naming, long periodNanos) {
    this.threads = threads;
    this.naming = naming;
    pacer = new Pacer(periodNanos);
    agents.ignored = true;
  }

  /**
   * Going through a million threads is slow, so this keeps a pace of its own.
   *
   * @param others blocked platform threads whose monitor the JVM does not give either
   */
  void look(List<Thread> others, long now, long watcherElapsed) {
    if (!threads.hasVirtual()) {
      pacer.begin(now);
      return;
    } else if (pacer.nanosUntilDue(now) > watcherElapsed / 2) {
      return;
    }
    long start = System.nanoTime();
    long elapsed = pacer.begin(now);
    IdentityHashMap<Thread, Sighting> seen = new IdentityHashMap<>();
    List<Thread> all = threads.virtual();
    all.addAll(others);
    for (Thread thread : all) {
      if (ThreadViews.isBlocked(thread)) {
        Sighting sighting = sightings.remove(thread);
        seen.put(thread, sighting != null ? sighting : new Sighting(thread, null, 1, now, elapsed));
      }
    }
    Set<Monitor> moved = new HashSet<>();
    for (Sighting over : sightings.values()) {
      over.monitor = over.monitor == null ? unplaced : over.monitor;
      over.monitor.usedBy(over.thread);
      moved.add(over.monitor);
      over.end();
    }
    sightings = seen;
    for (Sighting each : List.copyOf(seen.values())) {
      // Between looks that are far apart, a thread in a queue that moves may have been and gone.
      boolean doubtful = elapsed > FAR_APART_NANOS && moved.contains(each.monitor);
      if (doubtful && !each.beganAt(now)) {
        restart(each, now, elapsed).monitor = each.monitor;
      } else if (!each.beganAt(now)) {
        each.seenAgainAt(now);
      }
    }
    seen.values().stream()
        .filter(each -> each.monitor == null || now - each.placedAt > PLACE_AGAIN_NANOS)
        .sorted(
            Comparator.comparing((Sighting each) -> each.monitor != null)
                .thenComparingLong(each -> each.placedAt - now))
        .limit(STACKS_PER_LOOK)
        .toList()
        .forEach(each -> place(each, now));
    if (unplaced.unnamedWaits > 0 && now - unplaced.unnamedSince > 100 * elapsed) {
      unplaced.handOverUnnamed(naming.accountOfClass(null));
    }
    pacer.end(System.nanoTime() - start);
  }

  /** Ends a sighting, and begins another that stands for the last {@code elapsed}. */
  private Sighting restart(Sighting old, long now, long elapsed) {
    old.end();
    Sighting fresh = new Sighting(old.thread, null, 1, now, elapsed);
    fresh.placedAt = old.placedAt;
    sightings.put(old.thread, fresh);
    return fresh;
  }

  /** A thread that is still blocked may have got its monitor, and be waiting for the next. */
  private void place(Sighting seen, long now) {
    Sighting sighting = seen;
    StackTraceElement[] stack = ThreadViews.stackOf(sighting.thread);
    if (!mayBeBlocked(stack) || !ThreadViews.isBlocked(sighting.thread)) {
      return;
    }
    LockAccount account = naming.accountOf(null, stack);
    Monitor monitor =
        account == null
            ? agents
            : monitors.computeIfAbsent(account, a -> new Monitor(null, a.hashCode()));
    monitor.account = account;
    if (sighting.monitor != null && sighting.monitor != monitor) {
      sighting = restart(sighting, now, 0);
    }
    sighting.monitor = monitor;
    sighting.placedAt = now;
    monitor.usedBy(sighting.thread);
    unplaced.handOverUnnamed(account);
    Wait wait = sighting.asWait();
    if (wait != null) {
      wait.stack = stack;
    }
  }

  /** A thread can get in, sleep and block again while its stack is being taken. */
  private static boolean mayBeBlocked(StackTraceElement[] stack) {
    return stack.length > 0 && !stack[0].getMethodName().startsWith("park");
  }

  Collection<Sighting> sightings() {
    return sightings.values();
  }
}
