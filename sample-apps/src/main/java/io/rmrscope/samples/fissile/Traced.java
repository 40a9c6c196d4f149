package io.rmrscope.samples.fissile;

import com.fasterxml.jackson.databind.JsonNode;
import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Launcher;
import io.rmrscope.samples.ReportFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Counts the remote references of a {@link Mix}, in a JVM of its own under the agent. */
public final class Traced {
  /** The means for a passage. */
  record Rmrs(double dsm, double cc) {}

  record Pair(Rmrs jdk, Rmrs fissile) {}

  private Traced() {}

  /** Takes the four parts of a mix, and the milliseconds for each lock. */
  public static void main(String[] args) throws InterruptedException, ReflectiveOperationException {
    Mix mix =
        new Mix(
            Mix.Shape.valueOf(args[0]),
            Integer.parseInt(args[1]),
            Integer.parseInt(args[2]),
            Integer.parseInt(args[3]));
    for (Contender contender : Contender.values()) {
      new Heat(mix, contender.newLock(), false).run(Integer.parseInt(args[4]));
    }
  }

  static Pair count(AgentJar agent, Mix mix, int millis) throws IOException, InterruptedException {
    Path file = Files.createTempFile("fissile-speed", ".json");
    try {
      // With an arm, the JDK's lock has its probes in place, as the other one has.
      String options = "port=off,nodes=thread,arm=both,report=" + file;
      Launcher.output(
          Launcher.java(
              List.of(agent.javaagent(options)),
              Traced.class,
              mix.shape(),
              mix.threads(),
              mix.holdNanos(),
              mix.gapNanos(),
              millis));
      ReportFile report = ReportFile.read(file);
      return new Pair(
          rmrs(report.ofType("java.util.concurrent.locks.ReentrantLock")),
          rmrs(report.using("fissile")));
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private static Rmrs rmrs(JsonNode lock) {
    return new Rmrs(
        lock.requiredAt("/rmr/dsm/mean").asDouble(), lock.requiredAt("/rmr/cc/mean").asDouble());
  }
}
