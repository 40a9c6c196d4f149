package io.rmrscope.attach;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.served.Busy;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code attach --for}. Each recording can begin only if the one before it has detached. */
class AttachForIT {
  @TempDir Path dir;

  private Child attach(Child app, String... args) {
    List<String> all =
        new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-jar", Jvm.AGENT_JAR.toString()));
    all.addAll(List.of("attach", Long.toString(app.process().pid())));
    all.addAll(List.of(args));
    return Jvm.java(dir, all);
  }

  @Test
  void showsTheReportWhenTimeIsUpOnASignalAndWhenTheJvmEnds() throws IOException {
    List<String> busy =
        List.of(
            "-XX:TieredStopAtLevel=1", "-cp", Jvm.classPathOf(Busy.class), Busy.class.getName());
    try (Child app = Jvm.java(dir, busy).awaitOutput("ready")) {
      Child.Result timed =
          attach(app, "--for", "300ms", "mode=exact", "--json").await().assertSuccess();
      var report = ReportJson.parse(timed.out().getBytes(StandardCharsets.UTF_8), "the output");
      assertThat(report.run().pid()).isEqualTo(app.process().pid());
      assertThat(report.run().durationMillis()).isGreaterThanOrEqualTo(300);
      assertThat(report.locks()).anyMatch(lock -> lock.key().name().contains("Busy"));
      assertThat(timed.err()).contains("detached").doesNotContain("serving");

      try (Child cut = attach(app, "--for=1h", "report=%p.json").awaitOutput("Recording for")) {
        // The same shutdown as Ctrl-C, which a test started in the background would ignore.
        cut.process().toHandle().destroy();
        Child.Result result = cut.await();
        assertThat(result.out()).contains("pid " + app.process().pid());
        assertThat(result.err()).contains("detached");
        assertThat(dir.resolve(app.process().pid() + ".json")).isNotEmptyFile();
      }

      try (Child last = attach(app, "--for=1h").awaitOutput("Recording for")) {
        app.process().toHandle().destroy();
        Child.Result result = last.await().assertSuccess();
        assertThat(result.out()).contains("pid " + app.process().pid());
        assertThat(result.err()).contains("ended during the recording");
      }
      try (Stream<Path> files = Files.list(dir)) {
        assertThat(files.filter(file -> file.toString().endsWith(".json"))).hasSize(1);
      }
    }
  }

  @Test
  void badUsageIsRefusedBeforeAnyProcessIsTouched() {
    long self = ProcessHandle.current().pid();
    assertThat(Cli.run("attach", self, "--json").err()).contains("only with --for");
    assertThat(Cli.run("attach", self, "--for=0").err()).contains("above 0");
    assertThat(Cli.run("attach", self, "--for=1s", "--html", dir.resolve("no/a.html")).err())
        .contains("cannot write");
  }
}
