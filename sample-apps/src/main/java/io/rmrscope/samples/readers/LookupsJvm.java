package io.rmrscope.samples.readers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Launcher;
import io.rmrscope.samples.ReportFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A JVM that runs {@link Lookups}. It is suspended between its turns, compilers and agent too. */
final class LookupsJvm implements AutoCloseable {
  private final Setup setup;
  private final Path report = Files.createTempFile("rmrscope-lookups", ".json");
  private final Process process;

  LookupsJvm(Setup setup, AgentJar agent, int turnMillis) throws IOException {
    this.setup = setup;
    String options = "port=off,report=" + report;
    if (setup.swappedFor != null) {
      options += ",swapReadWrite=" + Lookups.class.getName() + ":" + setup.swappedFor;
    }
    List<String> flags = setup.hasAgent ? List.of(agent.javaagent(options)) : List.of();
    process = Launcher.java(flags, Lookups.class, setup.made, turnMillis).start();
  }

  /** Takes a turn at each of the mixes, and returns the passages a second in each. */
  double[] turns(List<Mix> mixes) throws IOException, InterruptedException {
    signal("CONT");
    double[] rates = new double[mixes.size()];
    for (int i = 0; i < rates.length; i++) {
      process.outputWriter(UTF_8).append(mixes.get(i).line()).append('\n').flush();
      String line = process.inputReader(UTF_8).readLine();
      if (line == null) {
        throw new IOException("the program ended early, with " + setup);
      }
      rates[i] = Double.parseDouble(line);
    }
    signal("STOP");
    return rates;
  }

  /** Lets it exit, and checks that the agent traced the lock, with the algorithm it was to have. */
  void finish() throws IOException, InterruptedException {
    signal("CONT");
    process.getOutputStream().close();
    if (process.waitFor() != 0) {
      throw new IOException("the program failed with " + setup);
    }
    if (setup.hasAgent) {
      String algorithm =
          ReportFile.read(report).named(Lookups.class.getName()).path("algorithm").asText();
      if (!algorithm.equals(String.valueOf(setup.swappedFor))) {
        throw new IOException("the lock's algorithm was " + algorithm + " with " + setup);
      }
    }
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly();
    Files.deleteIfExists(report);
  }

  private void signal(String name) throws IOException, InterruptedException {
    Launcher.output(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()));
  }
}
