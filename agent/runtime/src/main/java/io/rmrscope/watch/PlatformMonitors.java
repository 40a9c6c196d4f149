package io.rmrscope.watch;

import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import java.lang.instrument.Instrumentation;
import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Samples the platform threads that are blocked on monitors. This is the only class that needs the
 * module {@code java.management}.
 *
 * <p>{@code ThreadMXBean} gives a thread's monitor and its owner with no safepoint, as long as no
 * stack is asked for. It gives neither while the monitor is being handed over, which on busy CPUs
 * is half of the time waited. So a thread's state says whether it waits, and the bean where.
 */
final class PlatformMonitors {
  private static final int MAX_MONITORS = 2048;
  private static final int STACKS_AT_ONCE = 32;
  private static final int RECURRING = 10;
  private static final int WAITERS_ASKED = 8;
  private static final int STACK_DEPTH = 256;

  private static final long REMEMBERED_NANOS = 10_000_000_000L;

  /** Waits that have had no name for this long go by their monitor's class. */
  private static final long NAMING_PATIENCE_NANOS = 5_000_000_000L;

  /** A wait this long gets its name even if stacks have used up their time. */
  private static final long SURE_OF_A_NAME_NANOS = 500_000_000;

  private final ThreadMXBean jvm;
  private final MonitorNaming naming;
  private final StackBudget stacks;
  private final LiveThreads threads = new LiveThreads();
  private final IdentityHashMap<Thread, BlockedThread> seen = new IdentityHashMap<>();

  /** Least recently seen first. */
  private final Map<Id, Monitor> monitors = new LinkedHashMap<>(16, 0.75f, true);

  private final Set<Monitor> unnamed = new LinkedHashSet<>();

  private record Id(String className, int hash) {}

  PlatformMonitors(Instrumentation instrumentation, MonitorNaming naming, StackBudget stacks) {
    jvm = threadBean(instrumentation);
    this.naming = naming;
    this.stacks = stacks;
  }

  /**
   * The public way to the bean goes through every provider of beans, which is slow and fixes the
   * JDK's security properties.
   */
  private static ThreadMXBean threadBean(Instrumentation instrumentation) {
    try {
      // Its initializer loads the native library.
      Module management = Class.forName(ManagementFactory.class.getName()).getModule();
      Map<String, Set<Module>> exports =
          Map.of("sun.management", Set.of(PlatformMonitors.class.getModule()));
      instrumentation.redefineModule(management, Set.of(), exports, Map.of(), Set.of(), Map.of());
      return (ThreadMXBean)
          Class.forName("sun.management.ManagementFactoryHelper")
              .getMethod("getThreadMXBean")
              .invoke(null);
    } catch (ReflectiveOperationException | IllegalArgumentException inAnotherJdk) {
      return ManagementFactory.getThreadMXBean();
    }
  }

  /**
   * {@code blocked} are the threads whose state says so.
   *
   * @param ownersMayHide whether the JVM may also give no monitor because its owner is unmounted
   * @return the threads whose monitor, for that reason, only a stack can tell
   */
  List<Thread> look(List<Thread> blocked, boolean ownersMayHide, long now, long elapsed) {
    @Nullable ThreadInfo[] infos = ask(blocked, 0);
    for (int i = 0; i < infos.length; i++) {
      BlockedThread waiter = seen.computeIfAbsent(blocked.get(i), BlockedThread::new);
      ThreadInfo info = infos[i];
      Monitor monitor = monitorOf(info);
      if (info != null && monitor != null) {
        waiter.isAt(monitor, info, now);
      }
    }
    Monitor likeliest = likeliestHandedOver(now);
    List<Thread> unplaced = new ArrayList<>();
    for (int i = 0; i < infos.length; i++) {
      BlockedThread waiter = Objects.requireNonNull(seen.get(blocked.get(i)));
      ThreadInfo info = infos[i];
      if (info == null) {
        continue;
      }
      Monitor known = waiter.known(info);
      Monitor monitor = known != null ? known : waiter.guess(info, likeliest, ownersMayHide, now);
      Sighting sighting = waiter.sight(info, monitor, now, elapsed);
      if (sighting != null && monitor != null) {
        saw(sighting, monitor, info, ownersMayHide, now, elapsed);
      } else if (ownersMayHide) {
        unplaced.add(waiter.thread);
      }
    }
    for (BlockedThread waiter : seen.values()) {
      if (waiter.seenAt != now) {
        waiter.endWait();
      }
    }
    seen.values().removeIf(waiter -> isOver(waiter, now));
    return unplaced;
  }

  /**
   * Of the hot monitors that have no owner now, as far as is known, the one that had waiters last.
   */
  private @Nullable Monitor likeliestHandedOver(long now) {
    Monitor latest = null;
    for (BlockedThread waiter : seen.values()) {
      Monitor monitor = waiter.last;
      if (monitor != null
          && monitor.givenAt != now
          && monitor.isHot(now)
          && (latest == null || monitor.givenAt - latest.givenAt > 0)) {
        latest = monitor;
      }
    }
    return latest;
  }

  private static boolean isOver(BlockedThread waiter, long now) {
    return waiter.open == null
        && (now - waiter.seenAt > REMEMBERED_NANOS || !waiter.thread.isAlive());
  }

  private void saw(
      Sighting sighting,
      Monitor monitor,
      ThreadInfo info,
      boolean ownersMayHide,
      long now,
      long elapsed) {
    long owner = monitor.ownerId;
    if (idOf(info) != null) {
      owner = info.getLockOwnerName() == null ? -1 : Math.max(0, info.getLockOwnerId());
      // A virtual owner can come back on another carrier.
      owner = ownersMayHide && owner != monitor.ownerId ? mountedOn(owner) : owner;
    } else if (monitor.givenAt != now && !ownersMayHide) {
      owner = -1;
    }
    Wait wait = sighting.asWait();
    if (wait != null && owner != monitor.ownerId) {
      wait.sawRelease = true;
    }
    monitor.ownerId = owner;
    if (monitor.isUnnamed()) {
      unnamed.add(monitor);
      monitor.unexplainedNanos += elapsed;
    }
  }

  /** Null unless the thread is kept out of a monitor. */
  private @Nullable Monitor monitorOf(@Nullable ThreadInfo info) {
    Id id = idOf(info);
    if (id == null) {
      return null;
    }
    Monitor monitor = monitors.computeIfAbsent(id, key -> new Monitor(key.className, key.hash));
    if (monitors.size() > MAX_MONITORS) {
      monitors.remove(monitors.keySet().iterator().next());
    }
    return monitor;
  }

  private static @Nullable Id idOf(@Nullable ThreadInfo info) {
    LockInfo lock = info == null ? null : info.getLockInfo();
    return info != null && lock != null && info.getThreadState() == Thread.State.BLOCKED
        ? new Id(lock.getClassName(), lock.getIdentityHashCode())
        : null;
  }

  /** Names the monitors that are new, from stacks that the JVM takes together with the monitor. */
  void name(long now) {
    if (isTimeToName()) {
      unnamed.forEach(monitor -> monitor.unexplainedNanos = 0);
      // A brief wait is over before the JVM has stopped, but its thread may be in another by then.
      List<Thread> waiters =
          seen.entrySet().stream()
              .filter(each -> unnamed.contains(each.getValue().last))
              .sorted(Comparator.comparing(each -> each.getValue().open == null))
              .limit(STACKS_AT_ONCE)
              .map(Map.Entry::getKey)
              .toList();
      @Nullable ThreadInfo[] infos = stacks.chargeSafepoint(() -> ask(waiters, STACK_DEPTH));
      for (int i = 0; i < infos.length; i++) {
        ThreadInfo info = infos[i];
        Monitor monitor = monitorOf(info);
        if (info != null && monitor == null && stillWaits(waiters.get(i))) {
          monitor = Objects.requireNonNull(seen.get(waiters.get(i))).known(info);
        }
        if (info != null && monitor != null && monitor.isUnnamed()) {
          naming.name(monitor, info.getStackTrace(), info.getThreadName());
        }
      }
    }
    for (Monitor monitor : unnamed) {
      if (!monitor.isUnnamed()) {
        monitor.handOverUnnamed(monitor.recorder);
      } else if (monitor.unnamedWaits > 0 && now - monitor.unnamedSince > NAMING_PATIENCE_NANOS) {
        monitor.handOverUnnamed(naming.recorderOfClass(monitor.className));
      }
    }
    Set<@Nullable Monitor> waitedFor = new HashSet<>();
    sightings().forEach(sighting -> waitedFor.add(sighting.monitor));
    unnamed.removeIf(m -> !m.isUnnamed() || (m.unnamedWaits == 0 && !waitedFor.contains(m)));
  }

  /**
   * A name lasts, so a monitor that keeps coming up is worth a stack even when those are scarce.
   */
  private boolean isTimeToName() {
    for (Sighting open : unnamed.isEmpty() ? List.<Sighting>of() : sightings()) {
      Monitor monitor = open.monitor;
      long waited = monitor == null || !monitor.isUnnamed() ? 0 : monitor.unexplainedNanos;
      if (monitor != null && waited > 0) {
        boolean worth = stacks.isWorth(monitor.sightings < RECURRING ? waited : RECURRING * waited);
        if ((worth && stacks.hasCredit())
            || Math.min(waited, open.nanos()) >= SURE_OF_A_NAME_NANOS) {
          return true;
        }
      }
    }
    return false;
  }

  List<Sighting> sightings() {
    List<Sighting> open = new ArrayList<>();
    for (BlockedThread waiter : seen.values()) {
      if (waiter.open != null) {
        open.add(waiter.open);
      }
    }
    return open;
  }

  /** Whether the thread is still in the wait that the last look saw. */
  boolean stillWaits(Thread thread) {
    BlockedThread waiter = seen.get(thread);
    return waiter != null
        && ThreadViews.isBlocked(thread)
        && waiter.isInSameWait(infoOf(LiveThreads.idOf(thread)));
  }

  /**
   * The id of the monitor's owner: -1 if the JVM gives none, and null if none of these threads is
   * still there to ask through.
   */
  @Nullable Long ownerOf(Monitor monitor, List<Wait> waits) {
    for (int i = 0; i < Math.min(waits.size(), WAITERS_ASKED); i++) {
      Thread waiter = waits.get(i).thread;
      ThreadInfo info = infoOf(LiveThreads.idOf(waiter));
      Id id = idOf(info);
      if (info != null && id != null && id.hash == monitor.hash) {
        return mountedOn(ownerIn(info));
      } else if (id == null && stillWaits(waiter)) {
        return -1L;
      }
    }
    return null;
  }

  /**
   * Before JDK 19 the bean gives whatever the owner's {@code getId} returns, which a subclass can
   * override. The name then has to tell. 0 is no thread's id.
   */
  private long ownerIn(ThreadInfo waiter) {
    String name = waiter.getLockOwnerName();
    if (name == null || !threads.stacksStopAll()) {
      return waiter.getLockOwnerId();
    }
    List<Long> named = new ArrayList<>();
    for (Thread thread : threads.platform()) {
      if (thread.getName().equals(name)) {
        named.add(LiveThreads.idOf(thread));
      }
    }
    long given = waiter.getLockOwnerId();
    return named.size() == 1
        ? named.get(0)
        : named.isEmpty() || named.contains(given) ? Math.max(0, given) : 0;
  }

  /** The JVM gives a carrier as waiting for the virtual thread that it runs. */
  private long mountedOn(long threadId) {
    ThreadInfo info = threadId <= 0 ? null : infoOf(threadId);
    LockInfo lock = info == null ? null : info.getLockInfo();
    return info != null
            && lock != null
            && lock.getClassName().equals("java.lang.VirtualThread")
            && info.getLockOwnerId() > 0
        ? info.getLockOwnerId()
        : threadId;
  }

  private @Nullable ThreadInfo infoOf(long threadId) {
    return jvm.getThreadInfo(threadId, 0);
  }

  private @Nullable ThreadInfo[] ask(Collection<Thread> threads, int depth) {
    long[] ids = threads.stream().mapToLong(LiveThreads::idOf).toArray();
    return ids.length == 0 ? new ThreadInfo[0] : jvm.getThreadInfo(ids, depth);
  }
}
