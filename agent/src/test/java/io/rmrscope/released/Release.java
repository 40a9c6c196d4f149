package io.rmrscope.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What is kept of one release, in a folder that has its version for a name. */
record Release(Path folder) {
  static final Path ALL = Jvm.ROOT.resolve("agent/src/test/releases").toAbsolutePath();

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(ALL)) {
      return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
    }
  }

  /** The library, whole. */
  Path locksJar() {
    return folder.resolve("rmrscope-locks.jar");
  }

  /** The classes that {@code rmrscope.jar} put on the class path. */
  Path entryJar() {
    return folder.resolve("rmrscope-entry.jar");
  }

  /** Its {@link Names}. */
  Path names() {
    return folder.resolve("names.txt");
  }

  Path reports() {
    return folder.resolve("reports");
  }

  Path report(Scenario scenario) {
    return reports().resolve(scenario.fileName());
  }

  /** The words of each line of one of its text files, without comments. */
  List<List<String>> lines(String file) throws IOException {
    List<List<String>> lines =
        Files.readAllLines(folder.resolve(file)).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(line -> List.of(line.strip().split(" +", -1)))
            .toList();
    assertThat(lines).as(file).isNotEmpty();
    return lines;
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
