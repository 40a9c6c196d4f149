package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.command.Sources;
import io.rmrscope.launch.Job;
import io.rmrscope.launch.Progress;
import io.rmrscope.launch.Supervisor;
import io.rmrscope.report.BadReportException;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.Units;
import io.rmrscope.stretch.Interval;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Starts a server, loads it, and stops it. The run's report is the difference between two that the
 * agent serves, just before and just after the load, so it has nothing of start-up or shutdown.
 *
 * @param limit when to end the load, or null to wait for its end
 */
record ServerRunner(
    Program program,
    ServerOptions server,
    @Nullable Duration limit,
    Supervisor supervisor,
    Progress progress)
    implements Runner {

  private static final String LOOPBACK = "127.0.0.1";

  /** How long a server has to shut down, after Ctrl-C too. */
  private static final Duration GRACE = Duration.ofSeconds(45);

  private static final Duration LOAD_GRACE = Duration.ofSeconds(3);

  @Override
  public @Nullable Result run(List<String> options, Path stem, String what)
      throws Failure, IOException, InterruptedException {
    Readiness readiness = new Readiness(Objects.requireNonNull(server.ready));
    if (readiness.isReady()) {
      throw new BadInputException(
          readiness
              + " answers before the server is started, so the load would go to another"
              + " process; stop that one, or move the server");
    }
    int port = program.given().port().orElse(0);
    port = port == 0 ? freePort() : port;
    List<String> all = new ArrayList<>(options);
    all.addAll(List.of("host=" + LOOPBACK, "port=" + port));
    ProcessBuilder command = new ProcessBuilder(program.commandWith(all, Runner.reportOf(stem)));

    progress.next(what);
    Job job = supervisor.start(command, Runner.logOf(stem), progress);
    Result result;
    try {
      try {
        result = measure(job, readiness, LOOPBACK + ":" + port, stem);
      } finally {
        stop(job);
      }
    } catch (Failure e) {
      // Ctrl-C reaches the children too, and they may be the quicker to act on it.
      if (supervisor.interrupted()) {
        return null;
      }
      throw e;
    }
    if (result == null || supervisor.interrupted()) {
      return null;
    }
    ReportFile.write(Runner.reportOf(stem), result.report());
    if (result.load() != null) {
      progress.note(result.load().toString());
    }
    return result;
  }

  private @Nullable Result measure(Job job, Readiness readiness, String agent, Path stem)
      throws Failure, IOException, InterruptedException {
    Path log = Runner.logOf(stem);
    progress.step("starting");
    if (!job.await(server.readyTimeout, readiness::isReady)) {
      throw new Failure(
          "was not ready at %s after %s (--ready-timeout); the last answer was: %s"
              .formatted(
                  readiness, Units.nanos(server.readyTimeout.toNanos()), readiness.lastAnswer()),
          log);
    }
    requireAlive(job, "before it was ready", log);
    if (server.warmUpLoad != null && !supervisor.interrupted()) {
      progress.step("warming up");
      var unused = load(server.warmUpLoad, null, job, log, Path.of(stem + ".warm-up.log"));
    }
    if (supervisor.interrupted()) {
      return null;
    }
    progress.step("under load");
    Report before = fetch(agent, log);
    Path output = log;
    LoadFigures figures = null;
    if (server.load == null) {
      var unused = job.await(limit, () -> false);
      requireAlive(job, "under load", log);
    } else {
      output = Path.of(stem + ".load.log");
      figures = load(server.load, limit, job, log, output);
    }
    if (supervisor.interrupted()) {
      return null;
    }
    Report during =
        Interval.alone(before, fetch(agent, log))
            .orElseThrow(() -> new Failure("had its agent restarted under load", log));
    return new Result(during, output, figures);
  }

  private @Nullable LoadFigures load(
      String line, @Nullable Duration time, Job job, Path serverLog, Path output)
      throws Failure, IOException, InterruptedException {
    List<String> shell =
        File.separatorChar == '/' ? List.of("/bin/sh", "-c", line) : List.of("cmd", "/c", line);
    Job load = supervisor.start(new ProcessBuilder(shell), output, progress);
    boolean inTime;
    int exit;
    try {
      inTime =
          load.await(
              time,
              () -> {
                load.noteDescendants();
                return !job.isAlive();
              });
    } finally {
      exit = load.end(LOAD_GRACE);
    }
    requireAlive(job, "under load", serverLog);
    if (inTime && exit != 0) {
      throw new Failure("had a load command that ended with exit code " + exit, output);
    }
    LoadFigures figures = LoadFigures.read(Supervisor.tail(output)).orElse(null);
    if (figures != null && figures.mostlyFailed()) {
      throw new Failure("failed most of the load's requests (" + figures + ")", output);
    }
    return figures;
  }

  private void stop(Job job) throws InterruptedException {
    progress.step("stopping");
    var unused = job.end(GRACE);
    if (job.wasKilled()) {
      progress.note("The server ignored SIGTERM for " + GRACE.toSeconds() + " s, and was killed.");
    }
  }

  private static void requireAlive(Job job, String when, Path log)
      throws Failure, InterruptedException {
    if (!job.isAlive()) {
      throw new Failure("ended " + when + ", with exit code " + job.end(Duration.ZERO), log);
    }
  }

  private static Report fetch(String agent, Path log) throws Failure {
    try {
      return Sources.fetch(agent);
    } catch (BadReportException e) {
      throw new Failure("gave no report: " + e.getMessage(), log);
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
