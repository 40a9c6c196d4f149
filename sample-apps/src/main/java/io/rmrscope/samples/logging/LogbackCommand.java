package io.rmrscope.samples.logging;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Bounds;
import io.rmrscope.samples.Launcher;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Takes the steps that a user would, with the shipped jar, on {@link AccessLog}. */
@Command(
    name = "logback",
    description =
        "Find the contended lock in Logback, try fissile in its place, and print the verdict. It takes"
            + " under two minutes, and a temporary file of about 1 GB.")
public final class LogbackCommand implements Callable<Integer> {
  private static final String PATTERN = "ch.qos.logback.core.OutputStreamAppender";

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  private CommandSpec spec;

  @Mixin AgentJar agent = new AgentJar();

  @Option(names = "--threads", description = "Threads that log. Default: ${DEFAULT-VALUE}.")
  int threads = 4;

  @Option(names = "--seconds", description = "Length of a run. Default: ${DEFAULT-VALUE}.")
  int seconds = 30;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Bounds.check("--threads", threads, 1, 1000);
    Bounds.check("--seconds", seconds, 3, 300);
    Path out = Files.createDirectories(Launcher.target().resolve("logback-reports"));
    String before = out.resolve("before.json").toString();
    String turns = out.resolve("turns.json").toString();

    runUnderAgent("report=" + before, seconds / 3);
    print("1. The finding\n\n" + rmrscope("report", before));

    runUnderAgent("report=" + turns + ",swap=" + PATTERN + ":jdk/fissile", seconds);
    // With no core left idle, the compilers need this long.
    String warmUp = "--warm-up=" + seconds / 2;
    print("\n2. Both locks, in turns\n\n" + rmrscope("compare", turns, warmUp));

    print("\n3. The program's own count\n");
    print("With no agent: " + Launcher.output(program(List.of(), seconds)));
    print("With fissile:  " + runUnderAgent("swap=" + PATTERN + ":fissile", seconds));
    return 0;
  }

  private String runUnderAgent(String options, int length)
      throws IOException, InterruptedException {
    return Launcher.output(program(List.of(agent.javaagent("port=off," + options)), length));
  }

  private ProcessBuilder program(List<String> jvmOptions, int length) {
    List<String> options = new ArrayList<>(jvmOptions);
    options.add("-Dslf4j.provider=ch.qos.logback.classic.spi.LogbackServiceProvider");
    options.add("-Dslf4j.internal.verbosity=WARN");
    options.add("-Dlogback.configurationFile=io/rmrscope/samples/logging/logback.xml");
    ProcessBuilder program = Launcher.java(options, AccessLog.class, threads, length);
    List<String> command = program.command();
    int classPath = command.indexOf("-cp") + 1;
    String logback = Launcher.target().resolve("logback") + File.separator + "*";
    command.set(classPath, command.get(classPath) + File.pathSeparator + logback);
    return program;
  }

  private String rmrscope(String... args) throws IOException, InterruptedException {
    ProcessBuilder cli = Launcher.java(List.of(), AccessLog.class);
    List<String> command = new ArrayList<>(List.of(cli.command().get(0), "-jar"));
    command.add(agent.path().toString());
    command.addAll(List.of(args));
    return Launcher.output(cli.command(command));
  }

  private void print(String text) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(text);
    out.flush();
  }
}
