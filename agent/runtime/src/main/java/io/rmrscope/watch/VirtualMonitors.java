package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.SiteRecorder;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Samples the virtual threads that are blocked on monitors, and the threads that an unmounted one
 * keeps out. The JVM says only that one is blocked, so its stack tells where, and all the monitors
 * of one place are taken for one.
 */
final class VirtualMonitors {
  private static final int STACKS_PER_LOOK = 64;
  private static final long LOCK_SITE_AGAIN_NANOS = 200_000_000;
  private static final long FAR_APART_NANOS = 25_000_000;

  private final LiveThreads threads;
  private final MonitorNaming naming;
  private final Pacer pacer;

  /** Stacks cost far more than states, and must not make the total rest on few looks. */
  private final Pacer stackPacer;

  private final Map<SiteRecorder, Monitor> monitors = new HashMap<>();
  private final Monitor agents = new Monitor(null, 0);

  /** The monitors of the latest stacks, which in turn stand for the waits that end without one. */
  private final Deque<Monitor> lately = new ArrayDeque<>();

  private long latelyUntil;

  /** Has such waits while there are no recent stacks. The next stack stands for them. */
  private final Monitor unplaced = new Monitor(null, 0);

  private IdentityHashMap<Thread, Sighting> sightings = new IdentityHashMap<>();

  VirtualMonitors(LiveThreads threads, MonitorNaming naming, long periodNanos) {
    this.threads = threads;
    this.naming = naming;
    pacer = new Pacer(periodNanos);
    stackPacer = new Pacer(periodNanos);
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
    List<Thread> blocked = threads.virtual();
    blocked.removeIf(thread -> !ThreadViews.isBlocked(thread));
    blocked.addAll(others);
    for (Thread thread : blocked) {
      Sighting sighting = sightings.remove(thread);
      seen.put(thread, sighting != null ? sighting : new Sighting(thread, null, 1, now, elapsed));
    }
    Set<Monitor> moved = new HashSet<>();
    for (Sighting over : sightings.values()) {
      if (over.monitor == null) {
        over.endAt(guess(now));
      } else {
        over.monitor.usedBy(over.thread);
        moved.add(over.monitor);
        over.end();
      }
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
    pacer.end(System.nanoTime() - start);
    if (stackPacer.nanosUntilDue(now) <= elapsed / 2) {
      takeStacks(now);
    }
    long patience = 100 * Math.max(elapsed, stackPacer.periodNanos());
    if (unplaced.unnamedWaits > 0 && now - unplaced.unnamedSince > patience) {
      unplaced.handOverUnnamed(naming.recorderOfClass(null));
    }
  }

  private Monitor guess(long now) {
    Monitor next = now - latelyUntil < 0 ? lately.poll() : null;
    if (next == null) {
      return unplaced;
    }
    lately.add(next);
    return next;
  }

  private void takeStacks(long now) {
    List<Sighting> due =
        sightings.values().stream()
            .filter(each -> each.monitor == null || now - each.placedAt > LOCK_SITE_AGAIN_NANOS)
            .sorted(
                Comparator.comparing((Sighting each) -> each.monitor != null)
                    .thenComparingLong(each -> each.placedAt - now))
            .limit(STACKS_PER_LOOK)
            .toList();
    if (due.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    stackPacer.begin(now);
    List<Sighting> fresh = due.stream().filter(each -> each.monitor == null).toList();
    due.forEach(each -> lockSite(each, now));
    stackPacer.end(System.nanoTime() - start);
    if (fresh.stream().anyMatch(each -> each.monitor != null)) {
      lately.clear();
      fresh.stream().map(each -> each.monitor).filter(Objects::nonNull).forEach(lately::add);
      latelyUntil = now + 2 * stackPacer.periodNanos();
    }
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
  private void lockSite(Sighting seen, long now) {
    Sighting sighting = seen;
    StackTraceElement[] stack = ThreadViews.stackOf(sighting.thread);
    if (!mayBeBlocked(stack) || !ThreadViews.isBlocked(sighting.thread)) {
      return;
    }
    SiteRecorder recorder = naming.recorderOf(null, stack);
    Monitor monitor =
        recorder == null
            ? agents
            : monitors.computeIfAbsent(recorder, a -> new Monitor(null, a.hashCode()));
    monitor.recorder = recorder;
    if (sighting.monitor != null && sighting.monitor != monitor) {
      sighting = restart(sighting, now, 0);
    }
    sighting.monitor = monitor;
    sighting.placedAt = now;
    monitor.usedBy(sighting.thread);
    unplaced.handOverUnnamed(recorder);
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
