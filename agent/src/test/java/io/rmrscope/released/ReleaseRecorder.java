package io.rmrscope.released;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fills a {@link Release}'s folder from its built tree. {@code .ci/record-release} runs it. */
class ReleaseRecorder {
  @Test
  void recordTheRelease(@TempDir Path dir) throws IOException, InterruptedException {
    Build build = new Build(Path.of(System.getProperty("release.tree")), dir);
    Release release;
    try (JarFile jar = new JarFile(build.agentJar().toFile())) {
      String version = jar.getManifest().getMainAttributes().getValue("Implementation-Version");
      release = new Release(Release.ALL.resolve(version));
      Files.createDirectories(release.reports());
      copyVisibleClasses(jar, release.entryJar());
    }
    Files.copy(build.locksJar(), release.locksJar(), REPLACE_EXISTING);
    for (Scenario scenario : Scenario.values()) {
      Files.copy(build.report(release, scenario), release.report(scenario), REPLACE_EXISTING);
    }
    Survey.of(build, release).write(release.names());

    Usage usage = new Usage(build, release);
    usage.assertOptionsAreAccepted();
    usage.assertCommandsSucceed();
  }

  private static void copyVisibleClasses(JarFile jar, Path to) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(to))) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().endsWith(".class")) {
          out.putNextEntry(new ZipEntry(entry.getName()));
          try (InputStream in = jar.getInputStream(entry)) {
            in.transferTo(out);
          }
        }
      }
    }
  }
}
