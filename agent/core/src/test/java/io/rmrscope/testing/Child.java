package io.rmrscope.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A process that a test started. Closing it ends it. */
public final class Child implements AutoCloseable {
  /** Only a hang takes this long. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;

  /** How a process ended. */
  public record Result(int exit, String out, String err) {
    public Result assertSuccess() {
      assertThat(exit).as("exit code, after%n%s%n%s", out, err).isZero();
      return this;
    }
  }

  public Child(Path dir, List<String> command, Map<String, String> environment) {
    try {
      out = Files.createTempFile(dir, "stdout", ".txt");
      err = Files.createTempFile(dir, "stderr", ".txt");
      ProcessBuilder builder = new ProcessBuilder(command).directory(dir.toFile());
      builder.environment().remove("JAVA_TOOL_OPTIONS");
      builder.environment().keySet().removeIf(name -> name.startsWith("OTEL_"));
      builder.environment().putAll(environment);
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Process process() {
    return process;
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Writes a line to the process's standard input. */
  public void send(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until standard output or standard error contains {@code text}. */
  public Child awaitOutput(String text) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      boolean alive = process.isAlive();
      if (out().contains(text) || err().contains(text)) {
        return this;
      }
      if (!alive || System.nanoTime() - deadline > 0) {
        throw new AssertionError("never printed \"" + text + "\":\n" + out() + err());
      }
      LockSupport.parkNanos(10_000_000);
    }
  }

  /** Waits for the process to end. */
  public Result await() {
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        close();
        throw new AssertionError("did not end:\n" + out() + err());
      }
    } catch (InterruptedException e) {
      close();
      throw new AssertionError(e);
    }
    return new Result(process.exitValue(), out(), err());
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
