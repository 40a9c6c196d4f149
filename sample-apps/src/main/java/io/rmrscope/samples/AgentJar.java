package io.rmrscope.samples;

import java.io.FileNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The option that says where the agent is, for commands that start JVMs under it. */
public final class AgentJar {
  @Option(
      names = "--agent",
      paramLabel = "JAR",
      showDefaultValue = picocli.CommandLine.Help.Visibility.NEVER,
      description = "The agent (default: the one built with this jar).")
  Path jar = Launcher.target().resolve("../../agent/target/rmrscope.jar").normalize();

  /** Another build of the agent. */
  public static AgentJar at(Path jar) {
    AgentJar other = new AgentJar();
    other.jar = jar;
    return other;
  }

  /** Where the jar is. */
  public Path path() {
    return jar;
  }

  /** The JVM option that starts the agent with these options, or stops the JVM if it cannot. */
  public String javaagent(String options) throws FileNotFoundException {
    if (!Files.isRegularFile(jar)) {
      throw new FileNotFoundException(jar + " is missing: run `mvn package`, or give --agent");
    }
    return "-javaagent:" + jar.toAbsolutePath() + "=strict=true," + options;
  }
}
