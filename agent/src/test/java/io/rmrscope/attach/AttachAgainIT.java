package io.rmrscope.attach;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An attach that cannot do all that was meant says so. */
class AttachAgainIT {
  @TempDir Path dir;

  /** A system class loader that keeps every agent waiting until there is a file named go. */
  public static final class Slow extends ClassLoader {
    public Slow(ClassLoader parent) {
      super(parent);
    }

    void appendToClassPathForInstrumentation(String jar) {
      while (!Files.exists(Path.of("go"))) {
        LockSupport.parkNanos(10_000_000);
      }
    }

    @Override
    public Class<?> loadClass(String name) throws ClassNotFoundException {
      return name.endsWith(".entry.Entry") ? FirstRelease.class : super.loadClass(name);
    }
  }

  /** Answers as release 0.1.0 does, which starts for any verb but detach and replies a plain ok. */
  public static final class FirstRelease {
    public static void agentmain(String arguments, Instrumentation unused) throws IOException {
      String[] request = arguments.split("\n", 3);
      System.out.println(request[0].equals("detach") ? "stopped" : "started");
      Files.writeString(Path.of(request[1]), "ok\n");
    }
  }

  private Child idle(String... flags) {
    List<String> args = new ArrayList<>(List.of(flags));
    Class<?> main = AttachCommandIT.Idle.class;
    args.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", Jvm.classPathOf(main), main.getName()));
    return Jvm.java(dir, args).awaitOutput("ready");
  }

  private Child cli(Path jar, String verb, Child app, String... options) {
    List<String> args = new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-jar", jar.toString()));
    args.addAll(List.of(verb, Long.toString(app.process().pid())));
    args.addAll(List.of(options));
    return Jvm.java(dir, args);
  }

  @Test
  void aSwapSparesExistingLocksAndANewerJarCannotTakeOver() throws IOException {
    Path jar = Files.copy(Jvm.AGENT_JAR, dir.resolve("rmrscope.jar"));
    Path newer = Files.copy(jar, dir.resolve("newer.jar"));
    try (FileSystem zip = FileSystems.newFileSystem(newer)) {
      Files.writeString(zip.getPath("rmrscope-private/io/rmrscope/config/version.txt.data"), "9");
    }
    try (Child app = idle()) {
      assertThat(cli(jar, "attach", app, "port=off,swap=a.*:mcs").await().assertSuccess().out())
          .contains("no existing lock was swapped", "-javaagent");
      // An upgrade in place, as a package manager makes it.
      Files.move(newer, jar, StandardCopyOption.ATOMIC_MOVE);
      cli(jar, "detach", app).await().assertSuccess();

      Child.Result refused = cli(jar, "attach", app, "port=off").await();
      assertThat(refused.exit()).isEqualTo(2);
      assertThat(refused.err()).contains("not attached", "another build", jar.toString());
      assertThat(cli(Jvm.AGENT_JAR, "attach", app, "port=off").await().assertSuccess().out())
          .doesNotContain("swapped");
    }
  }

  @Test
  void aSlowAttachShowsProgressAndAnOlderReleaseIsStoppedAgain() throws IOException {
    // With class sharing on, later JDKs print a warning about the loader.
    try (Child app = idle("-Xshare:off", "-Djava.system.class.loader=" + Slow.class.getName());
        Child attach = cli(Jvm.AGENT_JAR, "attach", app, "port=off")) {
      attach.awaitOutput("Waiting for process " + app.process().pid() + " to start the agent");
      Files.createFile(dir.resolve("go"));
      Child.Result result = attach.await();
      assertThat(result.exit()).isEqualTo(2);
      assertThat(result.err()).contains("not attached", "an older rmrscope");
      assertThat(app.out().lines()).containsExactly("ready", "started", "stopped");
    }
  }
}
