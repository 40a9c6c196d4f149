package io.rmrscope.samples.overhead;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rmrscope.samples.Launcher;
import java.io.IOException;
import java.util.concurrent.Callable;

/**
 * A JVM that works in turns, and ends with its standard input.
 *
 * <p>It is suspended between its turns. Otherwise a tool's background threads would slow every arm
 * alike, and their cost would cancel out.
 */
final class LiveJvm {
  final Trial trial;

  private final Process process;

  LiveJvm(Trial trial, Class<?> main) throws IOException {
    this.trial = trial;
    process = trial.command(main).start();
  }

  /** Lets it run for as long as {@code work} takes. */
  <T> T turn(Callable<T> work) throws Exception {
    signal("CONT");
    T result = work.call();
    signal("STOP");
    return result;
  }

  /** Sends it a line, and returns the numbers in the line that it prints. */
  double[] ask(Object line) throws IOException {
    process.outputWriter(UTF_8).append(line.toString()).append('\n').flush();
    return read();
  }

  double[] read() throws IOException {
    String line = process.inputReader(UTF_8).readLine();
    if (line == null) {
      throw new IOException("the program ended early, with " + trial.arm().label);
    }
    return Trial.numbersIn(line);
  }

  long cpuNanos() {
    return process.info().totalCpuDuration().orElseThrow().toNanos();
  }

  /** Lets it exit, and checks that its tool was at work. */
  void finish() throws IOException, InterruptedException {
    signal("CONT");
    process.getOutputStream().close();
    if (process.waitFor() != 0) {
      throw new IOException("the program failed with " + trial.arm().label);
    }
    trial.verify();
  }

  void kill() {
    process.destroyForcibly();
  }

  private void signal(String name) throws IOException, InterruptedException {
    Launcher.output(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()));
  }
}
