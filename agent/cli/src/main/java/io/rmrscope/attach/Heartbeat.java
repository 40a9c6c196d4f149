package io.rmrscope.attach;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Says what a slow call is waiting for, every few seconds. A quick one says nothing. */
final class Heartbeat implements AutoCloseable {
  private static final Duration FIRST = Duration.ofSeconds(2);
  private static final Duration THEN = Duration.ofSeconds(3);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Consumer<String> progress;
  private volatile String step;

  Heartbeat(Consumer<String> progress, String firstStep) {
    this.progress = progress;
    step = firstStep;
    Thread thread = new Thread(this::beat, "rmrscope-progress");
    thread.setDaemon(true);
    thread.start();
  }

  void step(String next) {
    step = next;
  }

  private void beat() {
    long start = System.nanoTime();
    try {
      for (Duration rest = FIRST; !closed.await(rest.toMillis(), TimeUnit.MILLISECONDS); ) {
        progress.accept(
            step + " (" + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s)");
        rest = THEN;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
