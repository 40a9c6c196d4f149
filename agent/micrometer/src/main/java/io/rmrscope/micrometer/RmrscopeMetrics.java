package io.rmrscope.micrometer;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the meters of the rmrscope agent that runs in this JVM, and none while no agent runs.
 *
 * <pre>{@code new RmrscopeMetrics().bindTo(registry);}</pre>
 *
 * <p>A daemon thread adds and removes meters as locks come and go, and as the agent is attached or
 * detached. It ends when this binder is closed, or all its registries are.
 */
public final class RmrscopeMetrics implements MeterBinder, AutoCloseable {
  private static final long MAX_REST_NANOS = Duration.ofSeconds(10).toNanos();

  /** Keeps the search for new meters under 1% of a CPU, where it takes up to 100 ms. */
  private static final int REST_PER_WORK = 100;

  private final AgentReadings readings;
  private final long minRestNanos;

  // Guarded by this.
  private final List<BoundMeters> bound = new ArrayList<>();
  private boolean warned;

  /** Written under this. A scrape reads it to wake the thread. */
  private volatile @Nullable Thread updater;

  /** A binder that does nothing until it is bound. */
  public RmrscopeMetrics() {
    this(AgentReadings::fromAgent, Duration.ofSeconds(2));
  }

  RmrscopeMetrics(Supplier<List<Map<String, Object>>> agent, Duration minRest) {
    this.readings = new AgentReadings(agent, () -> LockSupport.unpark(updater));
    this.minRestNanos = minRest.toNanos();
  }

  /** Registers the meters that there are now, and later ones as they appear. */
  @Override
  public synchronized void bindTo(MeterRegistry registry) {
    if (bound.stream().noneMatch(meters -> meters.registry().equals(registry))) {
      bound.add(new BoundMeters(registry, readings));
    }
    if (updater == null) {
      updater = new Thread(null, this::repeat, "rmrscope-micrometer", 0, false);
      updater.setDaemon(true);
      updater.start();
    }
    update();
  }

  /** Removes the meters and ends the thread. The agent runs on. */
  @Override
  public synchronized void close() {
    bound.forEach(meters -> meters.update(Map.of()));
    bound.clear();
    LockSupport.unpark(updater);
    updater = null;
  }

  private void repeat() {
    long work = 0;
    long workBefore = 0;
    do {
      // The lesser of two, since one update may have loaded classes or met a pause.
      long rest = Math.min(REST_PER_WORK * Math.min(work, workBefore), MAX_REST_NANOS);
      Thread.interrupted(); // Or parking would return at once.
      LockSupport.parkNanos(Math.max(minRestNanos, rest));
      long began = System.nanoTime();
      update();
      workBefore = work;
      work = System.nanoTime() - began;
    } while (goesOn());
  }

  private synchronized boolean goesOn() {
    if (bound.isEmpty()) {
      updater = null;
    }
    return Thread.currentThread().equals(updater);
  }

  private synchronized void update() {
    try {
      bound.removeIf(meters -> meters.registry().isClosed());
      if (!bound.isEmpty()) {
        Map<AgentMeter, double[]> latest = readings.take();
        bound.forEach(meters -> meters.update(latest));
      }
    } catch (OutOfMemoryError e) {
      // The application may recover, and the next update then catches up.
    } catch (RuntimeException e) {
      if (!warned) {
        warned = true;
        System.getLogger(RmrscopeMetrics.class.getName())
            .log(System.Logger.Level.WARNING, "cannot update rmrscope's meters", e);
      }
    }
  }
}
