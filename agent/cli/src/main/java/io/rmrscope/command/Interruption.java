package io.rmrscope.command;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Notes Ctrl-C, SIGTERM or a lost terminal, and keeps this JVM alive until it is closed, so that a
 * command can tidy up and show what it has. Flush the output before closing it.
 */
public final class Interruption implements AutoCloseable {
  /** A JVM ignores a second Ctrl-C, so a command that hangs as it tidies up needs a limit. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdShutdown, "rmrscope-interrupt");
  private volatile boolean happened;

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public boolean happened() {
    return happened;
  }

  private void holdShutdown() {
    happened = true;
    try {
      var unused = closed.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      happened = true;
    }
  }
}
