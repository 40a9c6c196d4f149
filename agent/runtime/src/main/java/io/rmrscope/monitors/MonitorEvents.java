package io.rmrscope.monitors;

import io.rmrscope.report.LockReport.Stall;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import jdk.jfr.consumer.RecordedClass;
import jdk.jfr.consumer.RecordedClassLoader;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedStackTrace;
import jdk.jfr.consumer.RecordedThread;
import org.jspecify.annotations.Nullable;

/** Books {@code jdk.JavaMonitorEnter} events to a table, once each even if they are read twice. */
final class MonitorEvents {
  private static final String AGENT = "rmrscope";
  private static final int MAX_THREADS = 16_384;
  private static final int MAX_CACHED_NAMES = 1024;
  private static final int MAX_FRAMES = 32;

  private final MonitorTable table;
  private final Duration threshold;

  /** The end of each thread's last booked wait, least recently updated first. */
  private final Map<Long, Instant> booked = new LinkedHashMap<>();

  /** Flight Recorder shares one object among the events with the same stack. */
  private final IdentityHashMap<RecordedStackTrace, Optional<String>> names =
      new IdentityHashMap<>();

  /** By monitor address, for the few events that lose their stack when a chunk ends. */
  private final Map<Long, Optional<String>> lastNames = new HashMap<>();

  /** The latest time that has been dropped from {@link #booked}. */
  private Instant forgotten = Instant.MIN;

  private boolean replaying;

  MonitorEvents(MonitorTable table, Duration threshold) {
    this.table = table;
    this.threshold = threshold;
  }

  /** Takes an event from the live stream, unless the replay has begun. */
  synchronized void live(RecordedEvent event) {
    if (!replaying) {
      book(event);
    }
  }

  /** Takes an event from the finished recording, unless the live stream had it already. */
  synchronized void replay(RecordedEvent event) {
    replaying = true;
    RecordedThread thread = event.getThread();
    if (thread != null
        && event.getEndTime().isAfter(booked.getOrDefault(thread.getJavaThreadId(), forgotten))) {
      record(event, thread);
    }
  }

  private void book(RecordedEvent event) {
    RecordedThread thread = event.getThread();
    if (thread == null) {
      return;
    }
    Instant before = booked.remove(thread.getJavaThreadId());
    booked.put(thread.getJavaThreadId(), later(before, event.getEndTime()));
    if (booked.size() > MAX_THREADS) {
      forgotten = later(booked.remove(booked.keySet().iterator().next()), forgotten);
    }
    record(event, thread);
  }

  private void record(RecordedEvent event, RecordedThread thread) {
    String threadName = Objects.requireNonNullElse(thread.getJavaName(), "");
    // Another recording in this JVM may have lowered the threshold for everyone.
    if (event.getDuration().compareTo(threshold) < 0
        || threadName.startsWith(AGENT + "-")
        || threadName.startsWith("JFR ")) {
      return;
    }
    RecordedStackTrace stack = event.getStackTrace();
    Optional<String> name = nameOf(event.getLong("address"), stack);
    if (name.isEmpty()) {
      return;
    }
    RecordedClass monitor = event.getClass("monitorClass");
    long nanos = event.getDuration().toNanos();
    table.record(
        MonitorNames.key(name.get(), monitor == null ? "java.lang.Object" : monitor.getName()),
        nanos,
        () -> new Stall(nanos, event.getEndTime().toEpochMilli(), threadName, describe(stack)));
  }

  private Optional<String> nameOf(long address, @Nullable RecordedStackTrace stack) {
    if (names.size() >= MAX_CACHED_NAMES || lastNames.size() >= MAX_CACHED_NAMES) {
      names.clear();
      lastNames.clear();
    }
    if (stack == null) {
      return lastNames.getOrDefault(address, Optional.of(MonitorNames.name(List.of())));
    }
    Optional<String> name = names.computeIfAbsent(stack, MonitorEvents::nameOf);
    lastNames.put(address, name);
    return name;
  }

  /** The name for a wait with this stack, or nothing if the wait is the agent's own. */
  private static Optional<String> nameOf(RecordedStackTrace stack) {
    List<RecordedClass> callers = frames(stack).stream().map(f -> f.getMethod().getType()).toList();
    return callers.stream().anyMatch(MonitorEvents::isAgents)
        ? Optional.empty()
        : Optional.of(MonitorNames.name(callers.stream().map(RecordedClass::getName).toList()));
  }

  private static boolean isAgents(RecordedClass type) {
    RecordedClassLoader loader = type.getClassLoader();
    return (loader != null && AGENT.equals(loader.getName()))
        || type.getName().startsWith("java.util.concurrent.locks.Rmrscope");
  }

  private static List<String> describe(@Nullable RecordedStackTrace stack) {
    return frames(stack).stream().limit(MAX_FRAMES).map(MonitorEvents::describe).toList();
  }

  private static String describe(RecordedFrame frame) {
    String method = frame.getMethod().getType().getName() + "." + frame.getMethod().getName();
    return frame.getLineNumber() > 0 ? method + ":" + frame.getLineNumber() : method;
  }

  private static List<RecordedFrame> frames(@Nullable RecordedStackTrace stack) {
    return stack == null
        ? List.of()
        : stack.getFrames().stream()
            .filter(frame -> frame.getMethod() != null && !frame.getMethod().isHidden())
            .toList();
  }

  private static Instant later(@Nullable Instant a, Instant b) {
    return a != null && a.isAfter(b) ? a : b;
  }
}
