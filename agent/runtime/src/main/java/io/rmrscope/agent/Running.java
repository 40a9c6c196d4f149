package io.rmrscope.agent;

import io.rmrscope.config.MonitorMode;
import io.rmrscope.config.Options;
import io.rmrscope.log.Log;
import io.rmrscope.log.Notices;
import io.rmrscope.probe.AfterHooks;
import io.rmrscope.probe.Sampler;
import io.rmrscope.publish.Outputs;
import io.rmrscope.report.Report;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.Heap;
import io.rmrscope.watch.BlindSpots;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The agent between a start and a stop. One thread starts the outputs and then does the upkeep. The
 * time slices, the watcher's looks and the turns of alternating locks would be uneven if they
 * waited for that, so each has a thread of its own.
 */
final class Running implements Runnable {
  /** Only a thread that is stuck takes this long. */
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private static final String NO_OUTPUTS = "the outputs did not start";

  private interface Step {
    void run() throws ClassNotFoundException;
  }

  private final Options options;
  private final Notices notices = new Notices();
  private final Tracing tracing;
  private final Thread upkeep = AgentThreads.create("upkeep", this);
  private final Thread slicer;
  private final Thread watcher;
  private final Thread turner;
  private final Thread exitHook;
  private final Thread closer;
  private final Instrumentation instrumentation;
  private final HeapNotices heapNotices = new HeapNotices(notices);

  private volatile @Nullable Outputs outputs;
  private volatile boolean outputsTried;
  private volatile boolean stopping;
  private volatile boolean exiting;
  private volatile boolean closesAfterHooks;

  Running(Options options, Instrumentation instrumentation, boolean attached) {
    this.options = options;
    this.instrumentation = instrumentation;
    tracing = new Tracing(options, instrumentation, notices, attached);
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
    watcher =
        AgentThreads.create(
            "watcher",
            new Runnable() {
              @Override
              public void run() {
                watch();
              }
            });
    turner =
        AgentThreads.create(
            "turns",
            new Runnable() {
              @Override
              public void run() {
                takeTurns();
              }
            });
    exitHook =
        AgentThreads.create(
            "exit",
            new Runnable() {
              @Override
              public void run() {
                beginExit();
              }
            });
    closer =
        AgentThreads.create(
            "close",
            new Runnable() {
              @Override
              public void run() {
                closeOutputs();
              }
            });
  }

  void start() throws ClassNotFoundException, IOException {
    if (EarlyInit.isNeeded()) {
      EarlyInit.jdkClasses();
      EarlyInit.namingClasses();
      if (options.report() != null) {
        EarlyInit.reportClasses(tracing.report());
      }
    }
    try {
      tracing.start();
      if (options.monitors() == MonitorMode.ON) {
        var unused = tracing.watcher();
      }
      Runtime.getRuntime().addShutdownHook(exitHook);
    } catch (ClassNotFoundException | RuntimeException | Error e) {
      tracing.stop();
      throw e;
    }
    closesAfterHooks =
        AfterHooks.set(
            new Runnable() {
              @Override
              public void run() {
                close();
              }
            });
    upkeep.start();
    slicer.start();
    watcher.start();
    if (options.alternates()) {
      turner.start();
    }
  }

  /** Waits for the outputs to start, and returns a message for each that could not. */
  List<String> outputProblems() {
    Outputs started = awaitOutputs();
    return started == null ? List.of(NO_OUTPUTS) : problemsOf(started);
  }

  private List<String> problemsOf(Outputs started) {
    List<String> problems = new ArrayList<>(started.problems());
    if (options.monitors() == MonitorMode.ON && !BlindSpots.hasManagement()) {
      problems.add("cannot record monitors: this runtime lacks the module java.management");
    }
    return problems;
  }

  /** What a user who has just attached would like to know. */
  List<String> describe() {
    List<String> lines = new ArrayList<>(outputProblems());
    lines.addAll(notices.all());
    Outputs started = outputs;
    if (started != null && started.url() != null) {
      lines.add("serving " + started.url());
    }
    Path file = options.report();
    if (file != null) {
      lines.add("reporting to " + file.toAbsolutePath());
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
    AfterHooks.clear();
    stopping = true;
    end(upkeep);
    end(slicer);
    end(watcher);
    end(turner);
    tracing.stop();
    close();
    Outputs closed = outputs;
    return closed == null ? NO_OUTPUTS : closed.lastReportProblem();
  }

  List<Map<String, Object>> meters() {
    Outputs started = outputs;
    return started == null ? List.of() : started.meters();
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
      untilDone(this::startOutputs);
    } finally {
      outputsTried = true;
    }
    untilDone(tracing::warmUp);
    repeat(Sampler.TICK_NANOS, this::tick);
  }

  private void tick() {
    tracing.tick();
    if (!Heap.isShort()) {
      heapNotices.update();
      notices.log();
    }
  }

  private void closeSlices() {
    repeat(
        options.slice().toNanos(),
        () -> {
          if (!Heap.standAside()) {
            tracing.closeSlice();
          }
        });
  }

  private void watch() {
    while (!stopping) {
      long rest = Sampler.TICK_NANOS;
      try {
        rest = Heap.isShort() ? rest : tracing.watch();
      } catch (RuntimeException | Error e) {
        if (!survives(e)) {
          tracing.stopWatching();
          return;
        }
      }
      park(rest);
    }
  }

  private void takeTurns() {
    TurnClock clock = tracing.newTurnClock();
    while (!stopping) {
      long rest = Sampler.TICK_NANOS;
      try {
        rest = Heap.isShort() ? rest : clock.advance();
      } catch (RuntimeException | Error e) {
        if (!survives(e)) {
          return;
        }
      }
      park(rest);
    }
  }

  private void startOutputs() {
    if (outputs != null) {
      return;
    }
    if (tracing.nodesNote() != null) {
      Log.get().info("{}", tracing.nodesNote());
    }
    Outputs started =
        options.port().isEmpty() || hasUsedSockets()
            ? Outputs.start(options, this::report)
            : Outputs.startApart(options, this::report);
    outputs = started;
    for (String problem : problemsOf(started)) {
      Log.get().warn("{}", problem);
    }
  }

  /** If so, the JDK has read its network settings, and there is nothing to keep apart from. */
  private boolean hasUsedSockets() {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (type.getName().equals("sun.nio.ch.Net")) {
        return true;
      }
    }
    return false;
  }

  private Report report() {
    heapNotices.update();
    return tracing.report();
  }

  /** Does a step of the start once the heap has room, and again if it ran out all the same. */
  private void untilDone(Step step) {
    while (!stopping) {
      try {
        if (exiting || !Heap.standAside()) {
          step.run();
          return;
        }
      } catch (ClassNotFoundException | RuntimeException | Error e) {
        if (!survives(e)) {
          return;
        }
      }
      park(Sampler.TICK_NANOS);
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
      } catch (RuntimeException | Error e) {
        if (!survives(e)) {
          return;
        }
      }
      park(dueAt - System.nanoTime());
    }
  }

  /** The application may well recover from a want of memory. Anything else turns tracing off. */
  private boolean survives(Throwable thrown) {
    if (Heap.ranOut(thrown)) {
      return true;
    }
    tracing.fail(thrown);
    notices.log();
    return false;
  }

  private void park(long nanos) {
    Thread.interrupted(); // Or an application that interrupts every thread would make this spin.
    if (!stopping) { // The task may have parked, and so used up the permit from stop().
      LockSupport.parkNanos(nanos);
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

  /** Runs beside the application's hooks, so there is a report even if one hangs or halts. */
  private void beginExit() {
    exiting = true;
    Outputs started = awaitOutputs();
    if (!closesAfterHooks) {
      close();
    } else if (started != null) {
      started.flush();
    }
  }

  /** On a thread of ours, so that the locks that it takes are not counted. */
  private void close() {
    closer.start();
    AgentThreads.join(closer, PATIENCE);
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
