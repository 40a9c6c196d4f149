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
 * is half of the time waited. So the threads' states give the total, and the bean only the shares.
 */
final class PlatformMonitors {
  private static final int MAX_MONITORS = 2048;
  private static final int STACKS_AT_ONCE = 32;
  private static final int RECURRING = 10;
  private static final int WAITERS_ASKED = 8;
  private static final int STACK_DEPTH = 256;

  /** A thread is taken to be back at a monitor that had waiters this recently. */
  private static final long RECENT_NANOS = 1_000_000_000;

  /** A monitor that was in the way only once or twice is given no one else's time. */
  private static final int LOOKS_TO_BE_LIKELY = 4;

  private static final long REMEMBERED_NANOS = 10_000_000_000L;

  /** Waits that have had no name for this long go by their monitor's class. */
  private static final long NAMING_PATIENCE_NANOS = 5_000_000_000L;

  /** A wait this long gets its name even if stacks have used up their time. */
  private static final long SURE_OF_A_NAME_NANOS = 500_000_000;

  private final ThreadMXBean jvm;
  private final MonitorNaming naming;
  private final StackBudget stacks;
  private final LiveThreads threads = new LiveThreads();
  private final IdentityHashMap<Thread, History> histories = new IdentityHashMap<>();

  /** Least recently seen first. */
  private final Map<Id, Monitor> monitors = new LinkedHashMap<>(16, 0.75f, true);

  private final Set<Monitor> unnamed = new LinkedHashSet<>();

  private record Id(String className, int hash) {}

  private static final class History {
    /** The JVM's count of the thread's waits for monitors, at its last sighting. */
    long blockedCount = -1;

    long seenAt;
    @Nullable Sighting open;

    /** The last monitor that the JVM gave for the thread. */
    @Nullable Monitor last;

    /** The monitor of the open wait, if the thread is still in that one. */
    @Nullable Monitor stillAt(@Nullable ThreadInfo info) {
      return open != null && info != null && info.getBlockedCount() == blockedCount
          ? open.monitor
          : null;
    }

    void endWait() {
      if (open != null) {
        open.end();
        open = null;
      }
    }
  }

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
    @Nullable Monitor[] given = new Monitor[infos.length];
    for (int i = 0; i < infos.length; i++) {
      Monitor monitor = monitorOf(infos[i]);
      given[i] = monitor;
      History history = histories.computeIfAbsent(blocked.get(i), unused -> new History());
      if (monitor != null) {
        monitor.ownedLooks += monitor.ownedAt == now ? 0 : 1;
        monitor.ownedAt = now;
        history.last = monitor;
      }
    }
    Monitor likeliest = likeliestHandedOver(now);
    List<Thread> unplaced = new ArrayList<>();
    for (int i = 0; i < infos.length; i++) {
      History history = Objects.requireNonNull(histories.get(blocked.get(i)));
      ThreadInfo info = infos[i];
      Monitor monitor = given[i] != null ? given[i] : history.stillAt(info);
      if (monitor == null && ownersMayHide) {
        unplaced.add(blocked.get(i));
      } else if (monitor == null) {
        monitor = mayBeHandedOver(history.last, now, RECENT_NANOS) ? history.last : likeliest;
      }
      saw(blocked.get(i), history, info, monitor, now, elapsed);
    }
    for (History history : histories.values()) {
      if (history.seenAt != now) {
        history.endWait();
      }
    }
    histories.entrySet().removeIf(each -> isOver(each.getKey(), each.getValue(), now));
    return unplaced;
  }

  /** Of the monitors that have no owner now, as far as is known, the one that had waiters last. */
  private @Nullable Monitor likeliestHandedOver(long now) {
    Monitor latest = null;
    for (History history : histories.values()) {
      Monitor monitor = history.last;
      if (monitor != null
          && mayBeHandedOver(monitor, now, REMEMBERED_NANOS)
          && (latest == null || monitor.ownedAt - latest.ownedAt > 0)) {
        latest = monitor;
      }
    }
    return latest;
  }

  private static boolean mayBeHandedOver(@Nullable Monitor monitor, long now, long withinNanos) {
    return monitor != null
        && monitor.ownedLooks >= LOOKS_TO_BE_LIKELY
        && monitor.ownedAt != now
        && now - monitor.ownedAt < withinNanos;
  }

  private static boolean isOver(Thread thread, History history, long now) {
    return history.open == null && (now - history.seenAt > REMEMBERED_NANOS || !thread.isAlive());
  }

  private void saw(
      Thread thread,
      History history,
      @Nullable ThreadInfo info,
      @Nullable Monitor monitor,
      long now,
      long elapsed) {
    history.seenAt = now;
    if (history.stillAt(info) != monitor || monitor == null) {
      history.endWait();
    }
    if (info == null || monitor == null) {
      history.blockedCount = info == null ? -1 : info.getBlockedCount();
      return;
    }
    Sighting open = history.open;
    if (open == null) {
      long waits = history.blockedCount < 0 ? 1 : info.getBlockedCount() - history.blockedCount;
      // None of them can be much shorter than a microsecond.
      int bounded = (int) Math.max(1, Math.min(waits, elapsed / 1000));
      history.open = open = new Sighting(thread, monitor, bounded, now, elapsed);
      monitor.sightings++;
    } else {
      open.seenAgainAt(now);
    }
    history.blockedCount = info.getBlockedCount();
    Wait wait = open.asWait();
    long owner = info.getLockOwnerName() == null ? -1 : Math.max(0, info.getLockOwnerId());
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
          histories.entrySet().stream()
              .filter(each -> unnamed.contains(each.getValue().last))
              .sorted(Comparator.comparing(each -> each.getValue().open == null))
              .limit(STACKS_AT_ONCE)
              .map(Map.Entry::getKey)
              .toList();
      for (ThreadInfo info : stacks.chargeSafepoint(() -> ask(waiters, STACK_DEPTH))) {
        Monitor monitor = monitorOf(info);
        if (info != null && monitor != null && monitor.isUnnamed()) {
          naming.name(monitor, info.getStackTrace(), info.getThreadName());
        }
      }
    }
    for (Monitor monitor : unnamed) {
      if (!monitor.isUnnamed()) {
        monitor.handOverUnnamed(monitor.account);
      } else if (monitor.unnamedWaits > 0 && now - monitor.unnamedSince > NAMING_PATIENCE_NANOS) {
        monitor.handOverUnnamed(naming.accountOfClass(monitor.className));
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
    for (History history : histories.values()) {
      if (history.open != null) {
        open.add(history.open);
      }
    }
    return open;
  }

  /** Whether the thread is still in the wait that the last look saw. */
  boolean stillWaits(Thread thread) {
    History history = histories.get(thread);
    ThreadInfo info = infoOf(LiveThreads.idOf(thread));
    return history != null
        && info != null
        && ThreadViews.isBlocked(thread)
        && info.getBlockedCount() == history.blockedCount;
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
