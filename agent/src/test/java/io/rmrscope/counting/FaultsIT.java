package io.rmrscope.counting;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.counting.app.Idle;
import io.rmrscope.counting.app.Named;
import io.rmrscope.counting.app.Observed;
import io.rmrscope.counting.app.Overflowing;
import io.rmrscope.counting.app.Sabotaged;
import io.rmrscope.counting.app.Service;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong, the application runs on and the user is told. */
class FaultsIT {
  @TempDir Path dir;

  @Test
  void aMistypedOptionGetsOneMessageWithTheNearestKey() {
    Traced run = Traced.run(dir, "mdoe=exact", Named.class);
    assertThat(run.result().err().lines()).singleElement().asString().contains("mdoe", "mode");
    assertThat(run.result().out()).isEmpty();
    assertThat(run.report().mode()).isEqualTo("sampled");
  }

  @Test
  void anUnwritableReportIsNamedAtStartUpAndNotAtExit() {
    Path file = dir.resolve("missing").resolve("report.json");
    try (Child child = start("port=off,nodes=thread,report=" + file, Service.class)) {
      child.awaitOutput("ready").awaitOutput(file.toString()).send("stop");
      assertThat(child.await().assertSuccess().err().lines()).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mdoe=exact", "report=missing/report.json"})
  void underStrictAStartUpErrorStopsTheJvm(String option) {
    Child.Result result = start("port=off,strict=true," + option, Sabotaged.class).await();
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("strict=true");
    assertThat(result.out()).isEmpty();
  }

  @Test
  void aFaultInAProbeTurnsTracingOffAndReachesNobody() {
    Traced run =
        Traced.run(
            dir,
            "mode=exact",
            Sabotaged.class,
            "--add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED");
    assertThat(run.result().out()).contains("done");
    assertThat(run.result().err().lines()).singleElement().asString().contains("tracing is off");
    assertThat(run.report().agent().tracing()).isFalse();
    assertThat(run.report().agent().errors()).isEqualTo(1);
    assertThat(run.lock("Sabotaged.before").counts().acquisitions()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-Xmixed"})
  void aStackOverflowLeavesNoLockHeld(String execution) {
    Traced run = Traced.run(dir, "mode=exact", Overflowing.class, execution);
    assertThat(run.result().out()).contains("leaked 0");
    assertThat(run.report().agent().tracing()).isTrue();
    // One passage of each deep thread, and one of main after it.
    assertThat(run.lock("Overflowing.deep").counts().acquisitions()).isEqualTo(2 * 60);
  }

  @Test
  void whatAWaitNeedsIsLoadedBeforeAnyThreadWaits() {
    List<String> command = new ArrayList<>(List.of("-Xlog:class+load", Jvm.javaagent("port=off")));
    command.addAll(Traced.mainOf(List.of(Idle.class)));
    try (Child child = Jvm.java(dir, command)) {
      child.awaitOutput("io.rmrscope.record.WaitTotals ").send("stop");
      child.await().assertSuccess();
    }
  }

  @Test
  void recordingWaitsUntilTheLockIsReleased() {
    assertThat(Traced.run(dir, "mode=exact", Observed.class, "-Xint").result().out())
        .contains("recording with the lock 0");
  }

  private Child start(String options, Class<?> main) {
    List<String> command = new ArrayList<>(List.of(Jvm.javaagent(options)));
    command.addAll(Traced.mainOf(List.of(main)));
    return Jvm.java(dir, command);
  }
}
