package io.rmrscope.attach;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;

/** The only class that needs {@code jdk.attach}. It puts that module's failures into advice. */
final class AttachApi {
  static final String DISABLED =
      "forbids attach (-XX:+DisableAttachMechanism); restart it without that flag, or with -javaagent";

  /** Past this, JDK 17 drops the connection without a word. */
  private static final int MAX_ARGUMENT_BYTES = 1024;

  private static final int OLDEST_JAVA = 17;

  private AttachApi() {}

  /** Whether the process advertises itself as a JVM to this user. It sends no signal. */
  static boolean lists(long pid) {
    return VirtualMachine.list().stream().anyMatch(vm -> vm.id().equals(Long.toString(pid)));
  }

  static void loadAgent(long pid, String jar, String argument, Runnable onAnswer)
      throws IOException {
    if ((jar + "=" + argument).getBytes(UTF_8).length > MAX_ARGUMENT_BYTES) {
      throw new IOException(
          "the options are too long for the JVM's attach protocol; put them in a properties file"
              + " and give config=FILE");
    }
    String version;
    try {
      VirtualMachine vm = VirtualMachine.attach(Long.toString(pid));
      try {
        version = vm.getSystemProperties().getProperty("java.specification.version", "");
        if (!isTooOld(version)) {
          onAnswer.run();
          vm.loadAgent(jar, argument);
          return;
        }
      } finally {
        vm.detach();
      }
    } catch (AttachNotSupportedException
        | AgentLoadException
        | AgentInitializationException
        | IOException e) {
      throw new IOException("process " + pid + " " + explain(String.valueOf(e.getMessage())), e);
    }
    throw new IOException(
        "process %d runs Java %s, and rmrscope needs %d or later"
            .formatted(pid, version, OLDEST_JAVA));
  }

  private static boolean isTooOld(String version) {
    return version.startsWith("1.")
        || (version.matches("\\d{1,2}") && Integer.parseInt(version) < OLDEST_JAVA);
  }

  private static String explain(String reason) {
    if (reason.contains("Dynamic agent loading is not enabled")) {
      return "does not let agents load while it runs; restart it with"
          + " -XX:+EnableDynamicAgentLoading, or with -javaagent";
    } else if (reason.contains("does not support the attach mechanism")) {
      return DISABLED;
    } else if (reason.contains("Unable to open socket file")) {
      return "did not answer. If it is not hung, it forbids attach, or its socket in /tmp was"
          + " deleted; restart it with -javaagent";
    } else if (reason.contains("not permitted") || reason.contains("not secure")) {
      return "refused this user (" + reason + "); run the command as the JVM's own user and group";
    } else if (reason.contains("instrument")) {
      return "has no java.instrument module, which every agent needs; add it to that runtime";
    } else if (reason.contains("Agent JAR not found")) {
      return "cannot read this jar; copy it to a folder that the JVM can read, and run it there";
    } else if (reason.contains("Premature EOF") || reason.contains("Connection reset")) {
      return "hung up before it answered, as a JVM does when it exits; check that it still runs";
    }
    return "did not load the agent (" + reason + "); its standard error may say more";
  }
}
