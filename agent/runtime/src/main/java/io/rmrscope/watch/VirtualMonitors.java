package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.Wait;
import io.rmrscope.record.LockAccount;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * Samples the virtual threads that are blocked on monitors. The JVM says only that one is blocked,
 * so its stack tells where, and all the monitors of one place are taken for one.
 */
final class VirtualMonitors {
  private static final int STACKS_PER_LOOK = 64;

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

  /** Going through a million threads is slow, so this keeps a pace of its own. */
  void look(long now, long watcherElapsed) {
    if (!threads.hasVirtual()) {
      pacer.begin(now);
      return;
    } else if (pacer.nanosUntilDue(now) > watcherElapsed / 2) {
      return;
    }
    long start = System.nanoTime();
    long elapsed = pacer.begin(now);
    IdentityHashMap<Thread, Sighting> seen = new IdentityHashMap<>();
    for (Thread thread : threads.virtual()) {
      if (thread.getState() == Thread.State.BLOCKED) {
        Sighting sighting = sightings.remove(thread);
        if (sighting == null) {
          sighting = new Sighting(thread, null, 1, now, elapsed);
        } else {
          sighting.seenAgainAt(now);
        }
        seen.put(thread, sighting);
      }
    }
    for (Sighting over : sightings.values()) {
      over.monitor = over.monitor == null ? unplaced : over.monitor;
      over.end();
    }
    sightings = seen;
    seen.values().stream()
        .filter(sighting -> sighting.monitor == null)
        .limit(STACKS_PER_LOOK)
        .forEach(this::place);
    if (unplaced.unnamedWaits > 0 && now - unplaced.unnamedSince > 100 * elapsed) {
      unplaced.handOverUnnamed(naming.accountOfClass(null));
    }
    pacer.end(System.nanoTime() - start);
  }

  private void place(Sighting sighting) {
    StackTraceElement[] stack = sighting.thread.getStackTrace();
    if (stack.length == 0 || sighting.thread.getState() != Thread.State.BLOCKED) {
      return;
    }
    LockAccount account = naming.accountOf(null, stack);
    Monitor monitor =
        account == null
            ? agents
            : monitors.computeIfAbsent(account, a -> new Monitor(null, a.hashCode()));
    monitor.account = account;
    sighting.monitor = monitor;
    unplaced.handOverUnnamed(account);
    Wait wait = sighting.asWait();
    if (wait != null) {
      wait.stack = stack;
    }
  }

  Collection<Sighting> sightings() {
    return sightings.values();
  }
}
