package io.rmrscope.agent;

import io.rmrscope.config.Options;
import io.rmrscope.log.Log;
import io.rmrscope.log.Notices;
import io.rmrscope.probe.Sampler;
import io.rmrscope.publish.Outputs;
import io.rmrscope.threads.AgentThreads;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The agent between a start and a stop. One thread starts the outputs and then does the upkeep.
 * Another closes the time slices, which would be uneven if they waited for the upkeep.
 */
final class Running implements Runnable {
  /** Only a thread that is stuck takes this long. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private static final String NO_OUTPUTS = "the outputs did not start";

  private final Options options;
  private final Notices notices = new Notices();
  private final Tracing tracing;
  private final Thread upkeep = AgentThreads.create("upkeep", this);
  private final Thread slicer;
  private final Thread exitHook;

  private volatile @Nullable Outputs outputs;
  private volatile boolean outputsTried;
  private volatile boolean stopping;

  Running(Options options, Instrumentation instrumentation) {
    this.options = options;
    tracing = new Tracing(options, instrumentation, notices);
    // No lambdas: the first one costs tens of milliseconds, and main is waiting.
    slicer =
        AgentThreads.create(
            "slices",
            new Runnable() {
              @Override
              public void run() {
                closeSlices();
              }
            });
    exitHook =
        AgentThreads.create(
            "exit",
            new Runnable() {
              @Override
              public void run() {
                closeOutputs();
              }
            });
  }

  void start() throws ClassNotFoundException {
    try {
      tracing.start();
      Runtime.getRuntime().addShutdownHook(exitHook);
    } catch (ClassNotFoundException | RuntimeException | Error e) {
      tracing.stop();
      throw e;
    }
    upkeep.start();
    slicer.start();
  }

  /** Waits for the outputs to start, and returns a message for each that could not. */
  List<String> outputProblems() {
    Outputs started = awaitOutputs();
    return started == null ? List.of(NO_OUTPUTS) : started.problems();
  }

  /** What a user who has just attached would like to know. */
  List<String> describe() {
    List<String> lines = new ArrayList<>(outputProblems());
    lines.addAll(notices.all());
    Outputs started = outputs;
    if (started != null && started.url() != null) {
      lines.add("serving " + started.url());
    }
    return lines;
  }

  /**
   * Restores the bytecode, writes the last report, and returns once the threads have ended.
   *
   * @return why that report was not written, or null if it was or none was asked for
   */
  @Nullable String stop() {
    Runtime.getRuntime().removeShutdownHook(exitHook);
    stopping = true;
    end(upkeep);
    end(slicer);
    tracing.stop();
    exitHook.start();
    AgentThreads.join(exitHook, PATIENCE);
    Outputs closed = outputs;
    return closed == null ? NO_OUTPUTS : closed.lastReportProblem();
  }

  @Nullable Path reportFile() {
    return options.report();
  }

  private static void end(Thread thread) {
    LockSupport.unpark(thread);
    AgentThreads.join(thread, PATIENCE);
  }

  @Override
  public void run() {
    try {
      startOutputs();
      tracing.warmUp();
      repeat(Sampler.TICK_NANOS, tracing::tick);
    } catch (ClassNotFoundException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private void closeSlices() {
    try {
      repeat(options.slice().toNanos(), tracing::closeSlice);
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    tracing.fail(cause);
    notices.log();
  }

  private void startOutputs() {
    try {
      if (tracing.nodesNote() != null) {
        Log.get().info("{}", tracing.nodesNote());
      }
      Outputs started = Outputs.start(options, tracing::report);
      for (String problem : started.problems()) {
        Log.get().warn("{}", problem);
      }
      outputs = started;
    } finally {
      outputsTried = true;
    }
  }

  private void repeat(long periodNanos, Runnable task) {
    long dueAt = System.nanoTime() + periodNanos;
    while (!stopping) {
      try {
        if (System.nanoTime() - dueAt >= 0) {
          dueAt = next(dueAt, periodNanos);
          task.run();
        }
        notices.log();
      } catch (OutOfMemoryError passing) {
        // The application may well recover, and then so can this.
      }
      Thread.interrupted(); // Or an application that interrupts every thread would make this spin.
      if (!stopping) { // The task may have parked, and so used up the permit from stop().
        LockSupport.parkNanos(dueAt - System.nanoTime());
      }
    }
  }

  /** The next time in a rhythm, which starts afresh after falling behind. */
  private static long next(long last, long period) {
    long now = System.nanoTime();
    return now - last < period / 2 ? last + period : now + period;
  }

  private @Nullable Outputs awaitOutputs() {
    for (long waited = 0; !outputsTried && waited < PATIENCE.toMillis(); waited++) {
      LockSupport.parkNanos(1_000_000);
    }
    return outputs;
  }

  private void closeOutputs() {
    Outputs started = awaitOutputs();
    if (started != null) {
      started.close();
    }
    tracing.finish();
    notices.log();
  }
}
