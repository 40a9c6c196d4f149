package io.rmrscope.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.config.Options;
import io.rmrscope.log.Log;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Starts and stops the one agent that a JVM can have. */
public final class Agent {
  private static final int EXIT_BAD_INPUT = 2;
  private static final String ALREADY_RUNNING = "rmrscope is already running in this JVM";
  private static final String NOTHING_SWAPPED =
      "no existing lock was swapped: a swap applies only to locks made from now on. For one that is"
          + " made at start-up, restart the JVM with -javaagent";

  private static volatile @Nullable Running running;

  private Agent() {}

  /** For {@code -javaagent}. */
  public static synchronized void launch(String arguments, Instrumentation instrumentation) {
    Log.avoidSystemErr();
    if (running != null) {
      Log.get().warn("{}, so the second -javaagent is ignored", ALREADY_RUNNING);
      return;
    }
    Options options = Options.parse(arguments);
    boolean sound = logged(options.problems());
    if (sound || !options.strict()) {
      try {
        Running started = start(options, instrumentation, false);
        sound &= !options.strict() || started.outputProblems().isEmpty();
      } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
        sound = logged(List.of(notStarted(e)));
      }
    }
    if (!sound && options.strict()) {
      Log.get().error("stopping the JVM, because strict=true");
      Runtime.getRuntime().halt(EXIT_BAD_INPUT);
    }
  }

  /**
   * For a running JVM. The command line sends three lines: {@code detach}, or {@code attach} and
   * its build; a file for the reply; and the options. Other tools, such as {@code jcmd}, send only
   * options.
   */
  public static synchronized void attach(String arguments, Instrumentation instrumentation) {
    Log.avoidSystemErr();
    String[] request = arguments.split("\n", 3);
    if (request.length < 3) {
      request = new String[] {arguments.equals("detach") ? "detach" : "attach", "", arguments};
    }
    List<String> reply = new ArrayList<>();
    int space = request[0].indexOf(' ');
    String build = space < 0 ? "" : request[0].substring(space);
    boolean done =
        request[0].equals("detach")
            ? detach(reply)
            : isThisBuild(build.strip(), reply) && attach(request[2], instrumentation, reply);
    if (!done) {
      logged(reply);
    }
    reply.add(0, done ? "ok" + build : "error");
    try {
      if (!request[1].isEmpty()) {
        // In one piece, since a Writer has a lock that would be counted as the application's.
        Files.writeString(Path.of(request[1]), String.join("\n", reply) + "\n", UTF_8);
      }
    } catch (IOException | InvalidPathException e) {
      Log.get().warn("cannot reply to the command line: {}", e.toString());
    }
  }

  /** The probes are classes of the JDK's by now, so another build could not bring its own. */
  private static boolean isThisBuild(String build, List<String> reply) {
    if (build.isEmpty()
        || !(Agent.class.getClassLoader() instanceof LongSupplier jar)
        || build.equals(Long.toString(jar.getAsLong()))) {
      return true;
    }
    reply.add(
        "not attached: this JVM has loaded another build of rmrscope, from "
            + Agent.class.getProtectionDomain().getCodeSource().getLocation().getPath()
            + ", and cannot load a second; attach with that build, or restart the JVM");
    return false;
  }

  /** For {@code Entry.meters}. It does not wait for an attach or a detach that is under way. */
  public static List<Map<String, Object>> meters() {
    Running now = running;
    return now == null ? List.of() : now.meters();
  }

  /**
   * An error never stops a JVM that was running before the agent. With strict it stops the agent.
   */
  private static boolean attach(
      String arguments, Instrumentation instrumentation, List<String> reply) {
    if (running != null) {
      reply.add(ALREADY_RUNNING + "; detach it first");
      return false;
    }
    Options options = Options.parse(arguments);
    reply.addAll(options.problems());
    if (options.strict() && !reply.isEmpty()) {
      return false;
    }
    logged(options.problems());
    try {
      Running started = start(options, instrumentation, true);
      if (options.strict() && !started.outputProblems().isEmpty()) {
        reply.addAll(started.outputProblems());
        detach(new ArrayList<>());
        return false;
      }
      reply.addAll(started.describe());
      if (options.swapsAny()) {
        reply.add(NOTHING_SWAPPED);
      }
      return true;
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      reply.add(notStarted(e));
      return false;
    }
  }

  private static boolean detach(List<String> reply) {
    Running stopping = running;
    if (stopping == null) {
      reply.add("rmrscope is not running in this JVM");
      return false;
    }
    running = null;
    String problem = stopping.stop();
    if (problem != null) {
      reply.add("detached, but " + problem);
      return false;
    }
    Path file = stopping.reportFile();
    reply.add(
        file == null
            ? "wrote no report, since the agent had no report=FILE"
            : "wrote " + file.toAbsolutePath());
    return true;
  }

  private static Running start(Options options, Instrumentation instrumentation, boolean attached)
      throws IOException, ReflectiveOperationException {
    ProbeInstaller.install(instrumentation);
    Running started = new Running(options, instrumentation, attached);
    started.start();
    running = started;
    return started;
  }

  private static String notStarted(Throwable cause) {
    return "not started: " + cause + (cause.getCause() == null ? "" : ", from " + cause.getCause());
  }

  /** Returns whether there was nothing to log. */
  private static boolean logged(List<String> problems) {
    for (String problem : problems) {
      Log.get().warn("{}", problem);
    }
    return problems.isEmpty();
  }
}
