package io.rmrscope.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Maven build of {@code sample-apps/lock-budget}, before and after a careless edit. */
@Tag("stress")
class LockBudgetIT {
  private static final String LOCK = "src/main/java/com/acme/QueueLock.java";

  @TempDir Path dir;

  @Test
  void theBuildFailsOnceAWaiterReadsASharedWord() throws IOException {
    for (String file : List.of("pom.xml", LOCK, "src/test/java/com/acme/QueueLockTest.java")) {
      Files.createDirectories(dir.resolve(file).getParent());
      Files.copy(Jvm.ROOT.resolve("sample-apps/lock-budget").resolve(file), dir.resolve(file));
    }
    assertThat(build().assertSuccess().out()).containsPattern("ok +rmr.dsm.max +[34] +4");

    String source = Files.readString(dir.resolve(LOCK));
    Files.writeString(
        dir.resolve(LOCK), source.replace("(own.waiting)", "(own.waiting && tail.get() != null)"));
    Child.Result broken = build();
    assertThat(broken.exit()).isNotZero();
    assertThat(broken.out())
        .contains("Tests run: 1, Failures: 0, Errors: 0", "QueueLock.tail")
        .containsPattern("OVER +rmr.dsm.max");
  }

  private Child.Result build() {
    List<String> command =
        List.of(
            Jvm.program("mvn").toString(), "-B", "-ntp", "test", "-Drmrscope.jar=" + Jvm.AGENT_JAR);
    try (Child maven =
        new Child(dir, command, Map.of("JAVA_HOME", System.getProperty("java.home")))) {
      return maven.await();
    }
  }
}
