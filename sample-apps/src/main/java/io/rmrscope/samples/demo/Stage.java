package io.rmrscope.samples.demo;

import io.rmrscope.samples.AgentJar;
import io.rmrscope.samples.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the demo's programs under the agent, and the command line on their reports. */
record Stage(AgentJar agent, Path folder) {
  /** Runs {@code program} to its end, and returns its report, {@code name.json} in the folder. */
  Path record(String name, String options, Class<?> program, Object argument)
      throws IOException, InterruptedException {
    Path report = Files.createDirectories(folder).resolve(name + ".json");
    Files.deleteIfExists(report);
    String javaagent = agent.javaagent(options + ",port=off,report=" + report);
    Launcher.output(Launcher.java(List.of(javaagent), program, argument));
    return report;
  }

  /** Prints a command and its output, up to the first line that starts with one of {@code ends}. */
  void show(String command, Path report, String... ends) throws IOException, InterruptedException {
    System.out.println("$ " + commandLine(command, report));
    String output = Launcher.output(Launcher.jar(agent.path(), command, report));
    output
        .lines()
        .takeWhile(line -> List.of(ends).stream().noneMatch(line.strip()::startsWith))
        .forEach(System.out::println);
  }

  /** The command as one would type it. */
  String commandLine(String command, Path report) {
    return "java -jar " + word(agent.path()) + " " + command + " " + word(report);
  }

  private static String word(Path path) {
    Path here = Path.of("").toAbsolutePath();
    String text = (path.startsWith(here) ? here.relativize(path) : path).toString();
    return text.contains(" ") ? "\"" + text + "\"" : text;
  }
}
