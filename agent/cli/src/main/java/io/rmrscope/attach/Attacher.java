package io.rmrscope.attach;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * Starts and stops the agent in another JVM. Every failure is an {@link IOException} whose message
 * says what to do.
 *
 * <p>The agent is loaded with the argument {@code VERB BUILD\nREPLY_FILE\nOPTIONS}. Before it
 * returns it writes {@code ok BUILD} or {@code error} to the reply file, and then the lines to
 * show. A JVM runs the first build of the agent that it loaded, whichever jar it is given later, so
 * an agent refuses to attach for another build. Any build can detach, and so names none.
 */
public final class Attacher {
  private static final String OK = "ok";

  private final Target target;
  private final Consumer<String> progress;

  /**
   * Checks the process without disturbing it.
   *
   * @param progress is told what a slow attach or detach is waiting for
   */
  public Attacher(long pid, Consumer<String> progress) throws IOException {
    // Checked first: without the module, AttachApi cannot even be loaded.
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException(
          "this Java runtime has no jdk.attach module; run the command with a JDK's java, or start"
              + " the application with -javaagent");
    }
    this.target = Target.find(pid);
    this.progress = progress;
  }

  Target target() {
    return target;
  }

  /** Starts the agent, unless the options have a fault. Returns what to tell the user. */
  public List<String> attach(String options) throws IOException {
    String checked = AttachOptions.checked(options, target.root());
    String build =
        getClass().getClassLoader() instanceof LongSupplier jar ? " " + jar.getAsLong() : "";
    List<String> reply = call("attach" + build, checked, "start the agent and weave its locks");
    if (!reply.get(0).equals(OK + build)) {
      // Release 0.1.0 knows nothing of builds, and has started.
      detach();
      throw new IOException(
          "process %d: not attached: this JVM has loaded an older rmrscope, and cannot load another; attach with that jar, or restart the JVM"
              .formatted(target.pid()));
    }
    return told("attached", reply);
  }

  /** Stops the agent. Returns what to tell the user. */
  public List<String> detach() throws IOException {
    return told("detached", call("detach", "", "restore its bytecode and write the report"));
  }

  private List<String> told(String outcome, List<String> reply) {
    return Stream.concat(
            Stream.of("Process " + target.pid() + ": " + outcome), reply.stream().skip(1))
        .toList();
  }

  private List<String> call(String verb, String options, String work) throws IOException {
    String waiting = "Waiting for process " + target.pid() + " to ";
    try (Heartbeat heartbeat = new Heartbeat(progress, waiting + "answer");
        Exchange exchange = new Exchange(target)) {
      String argument = verb + "\n" + exchange.replyPath() + "\n" + options;
      AttachApi.loadAgent(
          target.pid(), exchange.jarPath(), argument, () -> heartbeat.step(waiting + work));
      List<String> reply = exchange.reply();
      if (reply.isEmpty()) {
        throw new IOException(
            "process %d loaded the agent, which could not answer; its standard error shows whether the %s worked"
                .formatted(target.pid(), verb.replaceFirst(" .*", "")));
      } else if (!reply.get(0).startsWith(OK)) {
        throw new IOException(
            "process " + target.pid() + ": " + String.join("; ", reply.subList(1, reply.size())));
      }
      return reply;
    }
  }
}
