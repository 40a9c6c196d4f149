package io.rmrscope.micrometer;

import java.lang.reflect.InvocationTargetException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Reads the agent's meters. A registry asks for one value at a time, so those that it asks for in
 * quick succession come from one reading: a scrape is fresh, and its histograms add up.
 */
final class AgentReadings {
  private static final long GAP_BETWEEN_SCRAPES_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** For a reader that never pauses. */
  private static final long MAX_AGE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Supplier<List<Map<String, Object>>> agent;
  private final Runnable onOtherMeters;

  // Guarded by this, which is never held during a call to a registry.
  private Map<AgentMeter, double[]> shown = Map.of();
  private long shownAtNanos = System.nanoTime() - MAX_AGE_NANOS;
  private long askedAtNanos = shownAtNanos;

  /** {@code onOtherMeters} is run when a scrape finds that meters have come or gone. */
  AgentReadings(Supplier<List<Map<String, Object>>> agent, Runnable onOtherMeters) {
    this.agent = agent;
    this.onOtherMeters = onOtherMeters;
  }

  /** The JVM adds an agent's jar to the system class loader, at launch or at an attach. */
  @SuppressWarnings("unchecked") // The agent's contract.
  static List<Map<String, Object>> fromAgent() {
    try {
      Class<?> entry = ClassLoader.getSystemClassLoader().loadClass("io.rmrscope.entry.Entry");
      return (List<Map<String, Object>>) entry.getMethod("meters").invoke(null);
    } catch (ClassNotFoundException noAgent) {
      return List.of();
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("the agent in this JVM is too old for the binder", e);
    } catch (IllegalAccessException | InvocationTargetException e) {
      throw new IllegalStateException("cannot read the agent's meters", e);
    }
  }

  /** A new reading. */
  Map<AgentMeter, double[]> take() {
    Map<AgentMeter, double[]> reading = new LinkedHashMap<>();
    agent.get().forEach(fields -> reading.put(AgentMeter.of(fields), AgentMeter.values(fields)));
    return reading;
  }

  /** The reading of the scrape that is under way. */
  synchronized Map<AgentMeter, double[]> shown() {
    long now = System.nanoTime();
    if (now - askedAtNanos >= GAP_BETWEEN_SCRAPES_NANOS || now - shownAtNanos >= MAX_AGE_NANOS) {
      try {
        Set<AgentMeter> before = shown.keySet();
        shown = take();
        if (!before.equals(shown.keySet())) {
          onOtherMeters.run();
        }
      } catch (RuntimeException e) {
        // The application's scrape must not fail. The updating thread meets the same, and logs it.
      }
      now = System.nanoTime();
      shownAtNanos = now;
    }
    askedAtNanos = now;
    return shown;
  }
}
