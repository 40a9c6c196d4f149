package io.rmrscope.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.locks.Locks;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;

class MainTest {
  static Stream<String> commands() {
    return Arrays.stream(Main.class.getAnnotation(Command.class).subcommands())
        .map(type -> type.getAnnotation(Command.class).name());
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpAndAVersion(String command) {
    assertThat(Cli.run(command, "--help").assertSuccess().out()).contains("rmrscope " + command);
    assertThat(Cli.run(command, "--version").assertSuccess().out()).matches("rmrscope \\d\\S+\\R");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "reprot", "report", "attach java", "locks --all", "topology --sysfs none"})
  void badUsageExitsWithTwoAndNoStackTrace(String line) {
    Child.Result result = Cli.run(line.isEmpty() ? new Object[0] : line.split(" ", -1));
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).startsWith("rmrscope: ").doesNotContain("Exception");
  }

  @Test
  void locksListsTheWholeCatalogue() {
    assertThat(Cli.run("locks").assertSuccess().out().lines().map(line -> line.split(" ", -1)[0]))
        .containsAll(Locks.names());
  }
}
