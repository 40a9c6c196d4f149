package io.rmrscope.attach;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each way that attaching can end. Whichever it is, the process runs on undisturbed. */
class AttachCommandIT {
  @TempDir Path dir;

  /** Waits for a line. */
  public static final class Idle {
    public static void main(String[] args) throws IOException {
      System.out.println("ready");
      System.out.println("read " + (char) System.in.read());
    }
  }

  /** A system class loader that ends its JVM as soon as an agent is loaded. */
  public static final class Fatal extends ClassLoader {
    public Fatal(ClassLoader parent) {
      super(parent);
    }

    void appendToClassPathForInstrumentation(String jar) {
      Runtime.getRuntime().halt(0);
    }
  }

  private Child idle(String... flags) {
    List<String> args = new ArrayList<>(List.of(flags));
    args.addAll(List.of("-cp", Jvm.classPathOf(Idle.class), Idle.class.getName()));
    return Jvm.java(dir, args).awaitOutput("ready");
  }

  private static String pid(Child child) {
    return Long.toString(child.process().pid());
  }

  private static void assertRefused(Child.Result result, String... advice) {
    assertThat(result.exit()).as(result.err()).isEqualTo(2);
    assertThat(result.err().lines().filter(line -> !line.startsWith("Waiting for process")))
        .singleElement()
        .asString()
        .contains(advice);
  }

  private static void assertUndisturbed(Child child) {
    child.send("x");
    assertThat(child.await().assertSuccess().out().lines()).containsExactly("ready", "read x");
  }

  @Test
  void attachesAndDetachesWithPathsRelativeToTheCommand() throws IOException {
    Path elsewhere = Files.createDirectory(dir.resolve("elsewhere"));
    Files.writeString(elsewhere.resolve("agent.properties"), "mode=exact\nport=off");
    try (Child app = idle()) {
      assertRefused(Cli.run("attach", pid(app), "mdoe=exact"), "not attached", "mean \"mode\"");
      Child.Result attached =
          Jvm.cli(elsewhere, "attach", pid(app), "config=agent.properties", "report=%p.json");
      assertThat(attached.assertSuccess().out()).startsWith("Process " + pid(app) + ": attached");
      Path report = elsewhere.toRealPath().resolve(pid(app) + ".json");
      assertThat(Jvm.cli(dir, "detach", pid(app)).assertSuccess().out().lines())
          .containsExactly("Process " + pid(app) + ": detached", "wrote " + report);
      assertThat(ReportJson.read(report).mode()).isEqualTo("exact");
      assertRefused(Jvm.cli(dir, "detach", pid(app)), "not running");
      assertUndisturbed(app);
    }
  }

  @Test
  void detachSaysWhyThereIsNoReport() throws IOException {
    Path folder = Files.createDirectory(dir.resolve("reports"));
    try (Child app = idle()) {
      Jvm.cli(dir, "attach", pid(app), "port=off,interval=1h,report=reports/r.json")
          .assertSuccess();
      Files.delete(folder);
      assertRefused(
          Jvm.cli(dir, "detach", pid(app)), "detached, but cannot write", "r.json", "no folder");
      Jvm.cli(dir, "attach", pid(app), "port=off").assertSuccess();
      assertThat(Jvm.cli(dir, "detach", pid(app)).assertSuccess().out())
          .contains("wrote no report");
      assertUndisturbed(app);
    }
  }

  @Test
  void aProgramThatIsNoJvmGetsNoSignal() {
    List<String> script =
        List.of(Jvm.program("sh").toString(), "-c", "echo ready; read a; echo read $a");
    try (Child shell = new Child(dir, script, Map.of()).awaitOutput("ready")) {
      assertRefused(Cli.run("attach", pid(shell)), "is not a JVM", "jps -l");
      assertUndisturbed(shell);
      assertRefused(Cli.run("detach", pid(shell)), pid(shell), "jps -l");
    }
  }

  @Test
  void aJvmThatForbidsAttachPrintsNoThreadDump() {
    try (Child app = idle("-XX:+DisableAttachMechanism", "-XX:-UsePerfData")) {
      assertRefused(Cli.run("attach", pid(app), "port=off"), "forbids attach", "-javaagent");
      assertUndisturbed(app);
    }
  }

  @Test
  void aJvmThatForbidsDynamicAgentsIsToldTheFlag() {
    try (Child app = idle("-XX:-EnableDynamicAgentLoading")) {
      assertRefused(Jvm.cli(dir, "attach", pid(app), "port=off"), "+EnableDynamicAgentLoading");
      assertUndisturbed(app);
    }
  }

  @Test
  void aJvmThatExitsMeanwhileIsNamedAsTheCause() {
    try (Child app = idle("-Djava.system.class.loader=" + Fatal.class.getName())) {
      assertRefused(Jvm.cli(dir, "attach", pid(app), "port=off"), "hung up", "exits");
    }
  }

  @Test
  void aRuntimeWithoutTheAttachModuleSaysSo() {
    try (Child app = idle()) {
      List<String> bare =
          List.of(
              "--limit-modules=java.base,java.instrument",
              "-jar",
              Jvm.AGENT_JAR.toString(),
              "attach",
              pid(app),
              "port=off");
      assertRefused(Jvm.java(dir, bare).await(), "no jdk.attach module", "a JDK's java");
      assertUndisturbed(app);
    }
  }
}
