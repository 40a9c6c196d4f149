package io.rmrscope.ab;

import io.rmrscope.command.BadInputException;
import io.rmrscope.config.Options;
import io.rmrscope.launch.OwnJar;
import io.rmrscope.text.Printable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The user's command, and how the agent gets into it.
 *
 * @param options more agent options, each {@code key=value}
 */
record Program(List<String> command, String pattern, List<String> options) {
  private static final String NO_TRACING = "budget=0";

  Program {
    javaAt(command);
    if (pattern.contains(",") || pattern.contains(":")) {
      throw new BadInputException(
          "--pattern takes one class pattern, like com.acme.*, not " + Printable.quote(pattern));
    }
    Options given = OwnJar.checkedOptions(String.join(",", options));
    if (given.report() != null || given.arm() != null || given.swapsAny()) {
      throw new BadInputException(
          "--agent cannot set report, arm, swap or swapReadWrite, which ab sets itself");
    }
    OwnJar.checkedOptions("swap=" + pattern + ":jdk");
  }

  /** What {@code --agent} sets. */
  Options given() {
    return OwnJar.checkedOptions("port=off," + String.join(",", options));
  }

  /** The agent options that make a run one of this arm's. */
  List<String> optionsFor(Arm arm) {
    List<String> all = new ArrayList<>();
    all.add((arm.readWrite() ? "swapReadWrite=" : "swap=") + pattern + ":" + arm.algorithm());
    all.add("arm=" + arm.label());
    if (!arm.traced()) {
      all.add(NO_TRACING);
    }
    return all;
  }

  /** The command with the agent just after {@code java}. Of two settings the later one holds. */
  List<String> commandWith(List<String> more, Path report) {
    List<String> all = new ArrayList<>(List.of("mode=sampled", "slice=250ms"));
    all.addAll(options);
    all.addAll(more);
    List<String> words = new ArrayList<>(command);
    words.addAll(javaAt(command) + 1, OwnJar.asAgent(String.join(",", all), report));
    return words;
  }

  /** Not always the first word: {@code numactl} or {@code taskset} may come before. */
  private static int javaAt(List<String> command) {
    for (int i = 0; i < command.size(); i++) {
      if (command.get(i).matches("(?s)(.*[/\\\\])?javaw?(\\.exe)?")) {
        return i;
      }
    }
    throw new BadInputException(
        "the command must contain java, as in: -- java -jar app.jar. For a script, put the agent in"
            + " JAVA_TOOL_OPTIONS and use compare");
  }
}
