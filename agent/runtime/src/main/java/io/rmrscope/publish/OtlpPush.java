package io.rmrscope.publish;

import io.rmrscope.config.OtlpOptions;
import io.rmrscope.log.Log;
import io.rmrscope.metrics.Metrics;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Decides when to push the meters over OTLP. They are cumulative, so a retry sends the present
 * values, and any push that arrives makes up for those that did not.
 */
final class OtlpPush {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(3);
  private static final long FIRST_BACKOFF_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long MAX_BACKOFF_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** The last push is tried again after this, twice this and four times this. */
  private static final long LAST_BACKOFF_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final int LAST_TRIES = 4;

  private final OtlpOptions options;
  private final OtlpClient client;
  private final Map<String, String> resource;
  private final Supplier<Metrics> metrics;
  private final Periodic periodic;

  /** Written by the closing thread, before it wakes the pushing one. */
  private volatile long finishedAtNanos;

  private volatile boolean finishing;

  // Only the pushing thread uses these.
  private OtlpAnswer last = OtlpAnswer.ACCEPTED;
  private long notBeforeNanos = System.nanoTime();
  private long backoffNanos;

  OtlpPush(URI url, OtlpOptions options, Supplier<Metrics> metrics) {
    this.options = options;
    this.client = new OtlpClient(url, options);
    this.resource = Identity.resource(options.resource());
    this.metrics = metrics;
    this.periodic =
        new Periodic("otlp", "push metrics to " + options.target(), options.interval(), this::run);
  }

  OtlpPush start() {
    Log.get().info("pushing metrics to {}", options.target());
    periodic.start();
    return this;
  }

  /** Asks for a push now, and returns at once. */
  void pushNow() {
    periodic.runNow();
  }

  /** Asks for one last push, and returns at once. */
  void finish() {
    finishedAtNanos = System.nanoTime();
    finishing = true;
    periodic.finish();
  }

  /** Waits a bounded time for the last push, then cuts off a collector that does not answer. */
  void await() {
    if (!periodic.await(CLOSE_PATIENCE)) {
      lost("no answer in " + CLOSE_PATIENCE.toSeconds() + " s");
      client.abandon();
    }
  }

  private void run() {
    if (periodic.isLastRun()) {
      pushLast();
      return;
    }
    if (nanosToWait() == 0) {
      push();
      backoffNanos = last.retryable() ? nextBackoff() : 0;
    }
    if (nanosToWait() > 0) {
      periodic.pauseNext(nanosToWait());
    } else if (backoffNanos > 0) {
      // With jitter, so that a fleet does not come back all at once.
      periodic.pauseNext((long) (backoffNanos * ThreadLocalRandom.current().nextDouble(0.8, 1.2)));
    }
  }

  private long nextBackoff() {
    long interval = options.interval().toNanos();
    return backoffNanos == 0
        ? Math.min(interval, FIRST_BACKOFF_NANOS)
        : Math.min(2 * backoffNanos, Math.max(interval, MAX_BACKOFF_NANOS));
  }

  private void pushLast() {
    long deadline = finishedAtNanos + CLOSE_PATIENCE.toNanos();
    for (int tries = 0; tries < LAST_TRIES; tries++) {
      long backoff = tries == 0 ? 0 : LAST_BACKOFF_NANOS << (tries - 1);
      long due = System.nanoTime() + Math.max(backoff, nanosToWait());
      if (due - deadline >= 0) {
        break;
      }
      for (long left; (left = due - System.nanoTime()) > 0; Thread.interrupted()) {
        LockSupport.parkNanos(left);
      }
      push();
      if (!last.retryable()) {
        break;
      }
    }
    if (!last.arrived() && !client.isAbandoned()) {
      lost(last.problem());
    }
  }

  /** What is left of the pause that the collector asked for. */
  private long nanosToWait() {
    return Math.max(0, notBeforeNanos - System.nanoTime());
  }

  /** A run of answers of one kind is logged once. */
  private void push() {
    OtlpAnswer answer = client.post(metrics.get().otlp(resource, System::currentTimeMillis));
    boolean isNew = answer.status() != last.status() || last.problem().isEmpty();
    if (isNew && answer.arrived() && !answer.problem().isEmpty()) {
      Log.get().warn("pushed metrics to {}, but {}", options.target(), answer.problem());
    } else if (isNew && !answer.arrived() && !finishing) {
      Log.get().warn("cannot push metrics to {}: {}", options.target(), answer.problem());
    }
    last = answer;
    notBeforeNanos = System.nanoTime() + answer.retryAfter().toNanos();
  }

  private void lost(String why) {
    Log.get().warn("cannot push metrics to {} for the last time: {}", options.target(), why);
  }
}
