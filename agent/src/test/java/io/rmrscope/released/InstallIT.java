package io.rmrscope.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.config.Version;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deploys a clone of the last commit to a folder, and builds an outside project from there. */
@Tag("stress")
class InstallIT {
  private static final String VERSION = Version.get();

  @TempDir Path dir;

  @Test
  void anOutsideProjectGetsTheAgentTheLibraryAndTheBinder() throws IOException {
    Path deployed = dir.resolve("deployed");
    run(dir, "git", "clone", "-q", Jvm.ROOT.toAbsolutePath().toString(), "clone");
    mvn(
        dir.resolve("clone"),
        "deploy",
        "-DskipTests",
        "-Dmaven.install.skip",
        "-DaltDeploymentRepository=folder::" + deployed.toUri());
    for (String artifact : List.of("rmrscope", "rmrscope-locks", "rmrscope-micrometer")) {
      for (String classifier : List.of("", "-sources", "-javadoc")) {
        assertThat(jar(deployed, artifact, classifier)).isNotEmptyFile();
      }
    }
    assertThat(jar(deployed, "rmrscope", "-agent"))
        .hasSameBinaryContentAs(jar(deployed, "rmrscope", ""));
    assertThat(jar(deployed, "rmrscope", "-tests")).isNotEmptyFile();
    assertThat(jar(deployed, "rmrscope-sample-apps", "")).isNotEmptyFile();

    Path project = Jvm.ROOT.resolve("agent/src/test/outside").toAbsolutePath();
    run(dir, "cp", "-r", project.toString(), "outside");
    Path outside = dir.resolve("outside");
    mvn(
        outside,
        "compile",
        "-Drmrscope.version=" + VERSION,
        "-Drmrscope.repository=" + deployed.toUri(),
        "-Dmaven.repo.local=" + dir.resolve("local"));
    String classPath = Files.readString(outside.resolve("target/classpath"));
    assertThat(classPath).doesNotContain("jackson", "slf4j", "byte-buddy", "rmrscope-runtime");
    String agent =
        "-javaagent:" + jar(dir.resolve("local"), "rmrscope", "") + "=mode=exact,port=off";
    assertThat(
            run(
                outside,
                Jvm.JAVA.toString(),
                agent,
                "-cp",
                "target/classes:" + classPath,
                "com.acme.Main"))
        .isEqualToIgnoringNewLines("1000.0");
  }

  private static Path jar(Path repository, String artifact, String classifier) {
    String folder = "io/rmrscope/" + artifact + "/" + VERSION + "/";
    return repository.resolve(folder + artifact + "-" + VERSION + classifier + ".jar");
  }

  private static void mvn(Path in, String... arguments) {
    List<String> command = new ArrayList<>(List.of(Jvm.program("mvn").toString(), "-B", "-q"));
    command.addAll(List.of(arguments));
    run(in, command.toArray(String[]::new));
  }

  private static String run(Path in, String... command) {
    return new Child(in, List.of(command), Map.of()).await().assertSuccess().out();
  }
}
