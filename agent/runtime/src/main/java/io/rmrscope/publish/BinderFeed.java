package io.rmrscope.publish;

import io.rmrscope.log.Log;
import io.rmrscope.metrics.Metrics;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the meters for the application's Micrometer binder. That is done on a thread of the
 * agent's, so that the locks it takes are not counted and the caller's wait has a limit.
 */
final class BinderFeed {
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  private final Supplier<Metrics> metrics;
  private volatile List<Map<String, Object>> latest = List.of();

  /** Written by one reader after another. */
  private volatile boolean warned;

  // Guarded by this.
  private @Nullable Thread reader;
  private boolean closed;

  BinderFeed(Supplier<Metrics> metrics) {
    this.metrics = metrics;
  }

  /** A new reading, or the last one if that takes too long or the heap is short. */
  List<Map<String, Object>> meters() {
    Thread running = startReader();
    if (running != null) {
      AgentThreads.join(running, PATIENCE);
    }
    return latest;
  }

  /** Starts no more readings, and waits for one that is under way. */
  void close() {
    synchronized (this) {
      closed = true;
    }
    var unused = meters();
  }

  private synchronized @Nullable Thread startReader() {
    if (!closed && (reader == null || !reader.isAlive()) && !Heap.standAside()) {
      reader = AgentThreads.create("binder", this::read);
      reader.start();
    }
    return reader;
  }

  private void read() {
    try {
      latest = metrics.get().plain();
    } catch (RuntimeException | Error e) {
      if (!Heap.ranOut(e) && !warned) {
        warned = true;
        Log.get().warn("cannot read the meters for the binder: {}", e.toString());
      }
    }
  }
}
