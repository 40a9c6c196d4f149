package io.rmrscope.attach;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts and stops the agent in another JVM. Every failure is an {@link IOException} whose message
 * says what to do.
 *
 * <p>The agent is loaded with the argument {@code VERB\nREPLY_FILE\nOPTIONS}. Before it returns it
 * writes {@code ok} or {@code error} to the reply file, and then the lines to show.
 */
public final class Attacher {
  private Attacher() {}

  /** Starts the agent, unless the options have a fault. Returns what to tell the user. */
  public static List<String> attach(long pid, String options) throws IOException {
    Target target = find(pid);
    return call(target, "attach", AttachOptions.checked(options, target.root()));
  }

  /** Stops the agent. Returns what to tell the user. */
  public static List<String> detach(long pid) throws IOException {
    return call(find(pid), "detach", "");
  }

  private static Target find(long pid) throws IOException {
    // Checked first: without the module, AttachApi cannot even be loaded.
    if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException(
          "this Java runtime has no jdk.attach module; run the command with a JDK's java, or start"
              + " the application with -javaagent");
    }
    return Target.find(pid);
  }

  private static List<String> call(Target target, String verb, String options) throws IOException {
    try (Exchange exchange = new Exchange(target)) {
      String argument = verb + "\n" + exchange.replyPath() + "\n" + options;
      AttachApi.loadAgent(target.pid(), exchange.jarPath(), argument);
      List<String> reply = exchange.reply();
      if (reply.isEmpty()) {
        throw new IOException(
            "process %d loaded the agent, which could not answer; its standard error shows whether the %s worked"
                .formatted(target.pid(), verb));
      }
      List<String> lines = reply.subList(1, reply.size());
      if (!reply.get(0).equals("ok")) {
        throw new IOException("process " + target.pid() + ": " + String.join("; ", lines));
      }
      String outcome = "Process " + target.pid() + ": " + verb + "ed";
      return Stream.concat(Stream.of(outcome), lines.stream()).toList();
    }
  }
}
