package io.rmrscope.watch;

import io.rmrscope.config.MonitorMode;
import io.rmrscope.probe.LiveThreads;
import io.rmrscope.probe.ThreadViews;
import io.rmrscope.probe.Wait;
import io.rmrscope.threads.AgentThreads;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the waits for monitors by looking at threads' states. A monitor's slow path is inside the
 * JVM, where no probe can go, and Flight Recorder, which can, changes the JVM that starts it.
 */
final class MonitorSampler {
  private final Instrumentation instrumentation;
  private final boolean enabled;
  private final LiveThreads threads;
  private final MonitorNaming naming;
  private final StackBudget stacks;
  private final VirtualMonitors virtual;

  /** Null until a thread is seen blocked. */
  private @Nullable PlatformMonitors platform;

  /** Read by the collector, which passes over those that have ended since. */
  private volatile List<Wait> waits = List.of();

  /** The platform threads of this look that may be waiting for an unmounted virtual thread. */
  private List<Thread> unplaced = List.of();

  private boolean ended;

  MonitorSampler(
      Instrumentation instrumentation,
      MonitorMode mode,
      long periodNanos,
      LiveThreads threads,
      MonitorNaming naming,
      StackBudget stacks) {
    this.instrumentation = instrumentation;
    this.threads = threads;
    this.naming = naming;
    this.stacks = stacks;
    enabled = mode != MonitorMode.OFF && BlindSpots.hasManagement();
    virtual = new VirtualMonitors(threads, naming, periodNanos);
  }

  /** Loads what {@link #sample} would load when it first needs it. */
  void prepare() {
    if (enabled && platform == null) {
      platform = new PlatformMonitors(instrumentation, naming, stacks);
    }
  }

  /** The part of a look that is dearer the more threads there are. */
  void sample(long now, long elapsed) {
    if (!enabled) {
      return;
    }
    List<Thread> blocked = new ArrayList<>();
    for (Thread thread : threads.platform()) {
      if (ThreadViews.isBlocked(thread) && !AgentThreads.contains(thread)) {
        blocked.add(thread);
      }
    }
    if (!blocked.isEmpty()) {
      prepare();
    }
    if (platform != null) {
      unplaced = platform.look(blocked, ownersMayHide(), now, elapsed);
    }
  }

  /** The JVM names neither a monitor nor its owner while that is an unmounted virtual thread. */
  boolean ownersMayHide() {
    return Runtime.version().feature() >= 24 && threads.hasVirtual();
  }

  /** The rest, which takes stacks. Returns the open waits. */
  List<Wait> identify(long now, long elapsed) {
    if (!enabled) {
      return waits;
    }
    if (platform != null) {
      platform.name(now);
    }
    virtual.look(unplaced, now, elapsed);
    List<Wait> open = new ArrayList<>();
    for (Sighting sighting : sightings()) {
      Wait wait = sighting.asWait();
      if (wait != null) {
        open.add(wait);
      }
    }
    waits = open;
    return open;
  }

  /** Whether the last look saw a thread blocked, be its monitor named or not. */
  boolean sawAny() {
    return !sightings().isEmpty();
  }

  List<Wait> waits() {
    return waits;
  }

  /** For when no more looks will come. */
  void endAll() {
    if (!ended) {
      ended = true;
      sightings().forEach(Sighting::end);
    }
    waits = List.of();
  }

  private List<Sighting> sightings() {
    List<Sighting> all = platform == null ? new ArrayList<>() : platform.sightings();
    all.addAll(virtual.sightings());
    return all;
  }

  boolean stillWaits(Thread thread) {
    return LiveThreads.isVirtual(thread)
        ? ThreadViews.isBlocked(thread)
        : platform != null && platform.stillWaits(thread);
  }

  /** As {@link PlatformMonitors#ownerOf}. */
  @Nullable Long ownerOf(Monitor monitor, List<Wait> waiting) {
    return platform == null || monitor.className == null
        ? null
        : platform.ownerOf(monitor, waiting);
  }
}
