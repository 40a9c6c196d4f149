package io.rmrscope.cli;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.ReportFile;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reader that leaves early, as {@code head} does, is no fault. Output that is lost is one. */
class ClosedPipeIT {
  @TempDir Path dir;

  private Process start(String line, Redirect out) throws IOException {
    ReportFile.write(
        dir.resolve("r.json"), report().with(lock("a.B.lock").passages(9, 7, 2, 50, 50)).build());
    List<String> command = new ArrayList<>(List.of(Jvm.JAVA.toString(), "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-jar", Jvm.AGENT_JAR.toString()));
    command.addAll(List.of(line.split(" ", -1)));
    ProcessBuilder builder = new ProcessBuilder(command).directory(dir.toFile());
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    return builder.redirectOutput(out).start();
  }

  @ParameterizedTest
  @CsvSource({"report r.json, 0", "check r.json --lock B --max rmr.dsm.max=6, 1"})
  void aClosedPipeLeavesTheCommandsOwnExitCode(String line, int exit) throws Exception {
    Process command = start(line, Redirect.PIPE);
    command.getInputStream().close();
    assertThat(command.getErrorStream()).isEmpty();
    assertThat(command.waitFor()).isEqualTo(exit);
  }

  @Test
  void aFullDiskIsStillAFailure() throws Exception {
    File full = new File("/dev/full");
    Jvm.require(full.exists(), "needs /dev/full");
    Process command = start("locks", Redirect.to(full));
    assertThat(command.getErrorStream()).asString(UTF_8).contains("could not write");
    assertThat(command.waitFor()).isEqualTo(2);
  }
}
