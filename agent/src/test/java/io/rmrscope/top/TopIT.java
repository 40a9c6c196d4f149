package io.rmrscope.top;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.Options;
import io.rmrscope.publish.Outputs;
import io.rmrscope.report.Report;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code top} against the agent's server. Each report is a second later than the one before. */
class TopIT {
  private final AtomicLong seconds = new AtomicLong(9);
  private final int port = Jvm.freePort();
  private Outputs server;

  @TempDir Path dir;

  private Report next() {
    long now = seconds.incrementAndGet();
    return report()
        .ran(0, now * 1_000)
        .with(lock("com.acme.Cache.lock").passages(5_000 + 100 * now, 7, 2, 40, 90))
        .build();
  }

  private static boolean isJava(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("/java");
  }

  @BeforeEach
  void serve() {
    server = Outputs.start(Options.parse("port=" + port), this::next);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void printsACountOfRefreshes() {
    String out = Cli.run("top", port, "-n", 3, "-d", 0.1).assertSuccess().out();
    assertThat(out.lines().filter(line -> line.contains("pid")).map(line -> line.split(",", 2)[0]))
        .hasSize(3)
        .endsWith("last 1 s", "last 1 s");
    assertThat(out).containsPattern("Cache.lock +0 +0 ns +n/a +100 +40 ns");
  }

  @Test
  void refusesBadInputByName() {
    Map<List<Object>, String> cases =
        Map.of(
            List.of("top", port, "-d", "NaN"), "--interval",
            List.of("top", port, "-n", 0), "--count",
            List.of("top", port, "--sort", "colour"), "colour");
    cases.forEach(
        (args, cause) -> {
          Child.Result result = Cli.run(args.toArray());
          assertThat(result.exit()).isEqualTo(2);
          assertThat(result.err()).contains(cause);
        });
  }

  @Test
  void pipedItPrintsPlainTextUntilTheAgentGoes() {
    List<String> args = List.of("-jar", Jvm.AGENT_JAR.toString(), "top", "" + port, "-d", "0.1");
    try (Child top = Jvm.java(dir, args)) {
      top.awaitOutput("last 1 s");
      server.close();
      Child.Result result = top.await();
      assertThat(result.out()).doesNotContain("\u001b");
      assertThat(result.exit()).isEqualTo(2);
      assertThat(result.err()).hasLineCount(1).contains(":" + port);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"q", "kill"})
  void onATerminalItOutlivesTheAgentAndTidiesUp(String ending) {
    Jvm.require(System.getProperty("os.name").equals("Linux"), "needs util-linux's script");
    String shell =
        "stty rows 24 cols 160; before=$(stty -g); \"$JAVA\" -jar \"$JAR\" top $PORT -d 0.2"
            + " && [ \"$before\" = \"$(stty -g)\" ] && echo restored";
    List<String> command = List.of(Jvm.program("script").toString(), "-qec", shell, "/dev/null");
    Map<String, String> environment =
        Map.of(
            "TERM",
            "xterm",
            "SHELL",
            "/bin/sh",
            "JAVA",
            Jvm.JAVA.toString(),
            "JAR",
            Jvm.AGENT_JAR.toString(),
            "PORT",
            "" + port);
    try (Child top = new Child(dir, command, environment)) {
      top.awaitOutput("q quit");
      server.close();
      top.awaitOutput("Old figures");
      if (ending.equals("q")) {
        top.send("q");
      } else {
        top.process().descendants().filter(TopIT::isJava).forEach(ProcessHandle::destroy);
      }
      assertThat(top.await().assertSuccess().out())
          .containsSubsequence("\u001b[?1049h", "com.acme.Cache.lock", "\u001b[?1049l", "restored")
          .doesNotContain("WARNING", "Exception");
    }
  }
}
